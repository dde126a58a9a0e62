import { once } from 'node:events'
import { createServer, request } from 'node:http'

/** Stands between the browser and Next.js, to cut responses off. It sends /api/* to the API. */
export async function startRelay(nextUrl, apiUrl) {
  const open = new Map()

  const server = createServer((incoming, response) => {
    const { url, method, headers } = incoming
    const isApi = url.startsWith('/api/')
    const outgoing = request(isApi ? apiUrl + url.slice('/api'.length) : nextUrl + url, {
      method,
      headers: { ...headers, 'accept-encoding': 'identity' },
    })
    outgoing.on('error', () => response.destroy())
    outgoing.on('response', (reply) => {
      response.writeHead(reply.statusCode, reply.headers)
      reply.pipe(response)
      if (!isApi && !url.startsWith('/_next/')) open.set(response, reply)
    })
    response.on('close', () => {
      open.delete(response)
      outgoing.destroy()
    })
    incoming.pipe(outgoing)
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')

  return {
    url: `http://127.0.0.1:${server.address().port}`,
    /** Stops the pages that are still streaming: `end` as if they were whole, or `destroy`. */
    cut(how) {
      if (open.size === 0) throw new Error('No response is streaming, so none can be cut off.')
      for (const [response, reply] of open) {
        reply.unpipe(response)
        response[how]()
      }
    },
    stop() {
      server.close()
      server.closeAllConnections()
    },
  }
}
