import { EventEmitter, once } from 'node:events'
import { createServer } from 'node:http'

/** A real HTTP server on loopback, for each test of the file. The test answers each request. */
export function serveEachTest() {
  const events = new EventEmitter()
  let http
  const server = {
    url: '',
    requests: [],
    /** The request with this index, once it has arrived. */
    async request(index) {
      while (!server.requests[index]) await once(events, 'request')
      return server.requests[index]
    },
  }

  beforeEach(async () => {
    const requests = (server.requests = [])
    http = createServer((request, response) => {
      requests.push({
        path: request.url,
        headers: request.headers,
        /** Whether the client hung up or the answer went out. */
        ended: once(response, 'close').then(() => (response.writableEnded ? 'answered' : 'closed')),
        answer(body, status = 200, headers = {}) {
          response.writeHead(status, { 'content-type': 'application/json', ...headers })
          response.end(JSON.stringify(body))
        },
      })
      events.emit('request')
    })
    await once(http.listen(0, '127.0.0.1'), 'listening')
    server.url = `http://127.0.0.1:${http.address().port}`
  })

  afterEach(async () => {
    http.closeAllConnections()
    await once(http.close(), 'close')
  })

  return server
}

export async function getJson(url, signal) {
  const response = await fetch(url, { signal })
  if (!response.ok) throw Object.assign(new Error(`HTTP ${response.status}`), { response })
  return response.json()
}
