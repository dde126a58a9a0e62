import { EventEmitter, once } from 'node:events'
import { createServer } from 'node:http'
import { WebSocketServer } from 'ws'

/** A real server that streams lines three ways. The test feeds each connection. */
export async function startStreamServer(
  serveOthers = (_, response) => response.writeHead(404).end(),
) {
  const events = new EventEmitter()
  const connections = []
  function add(url, closable, connection) {
    const query = Object.fromEntries(new URL(url, 'http://127.0.0.1').searchParams)
    const made = { ...connection, query, isOpen: true }
    made.closed = once(closable, 'close').then(() => void (made.isOpen = false))
    connections.push(made)
    events.emit('connection', made)
  }

  const http = createServer((request, response) => {
    const isEvents = request.url.startsWith('/events')
    if (!isEvents && !request.url.startsWith('/chunks')) return serveOthers(request, response)
    response.writeHead(200, {
      'Content-Type': isEvents ? 'text/event-stream' : 'application/x-ndjson',
      'Cache-Control': 'no-store',
    })
    response.flushHeaders()
    add(request.url, response, {
      send: (line) => response.write(isEvents ? `id: ${line}\ndata: ${line}\n\n` : `${line}\n`),
      end: () => response.end(isEvents ? 'event: end\ndata:\n\n' : undefined),
      drop: () => response.destroy(),
    })
  })
  const sockets = new WebSocketServer({ server: http })
  sockets.on('connection', (socket, { url }) =>
    add(url, socket, {
      send: (line) => socket.send(String(line)),
      end: () => socket.close(1000),
      drop: () => socket.terminate(),
    }),
  )
  await once(http.listen(0, '127.0.0.1'), 'listening')

  return {
    host: `127.0.0.1:${http.address().port}`,
    connections,
    events,
    /** The connection with this index, once it has arrived. */
    async connection(index) {
      while (!connections[index]) await once(events, 'connection')
      return connections[index]
    },
    close() {
      sockets.clients.forEach((socket) => socket.terminate())
      http.closeAllConnections()
      http.close()
    },
  }
}
