import { createServer } from 'node:http'
import type { Server } from 'node:http'
import type { Api } from './api.js'
import { renderPage } from './renderPage.js'

type Reply = [status: number, type: string, body: string]

const json = (value: unknown): Reply => [200, 'application/json', JSON.stringify(value)]

/** Serves the page, its script and its API. `?user=` stands in for a session cookie. */
export function createApp(apiFor: (user: string) => Api | undefined, script: string): Server {
  async function route(url: string, signal: AbortSignal): Promise<Reply> {
    const { pathname, searchParams } = new URL(url, 'http://localhost')
    if (pathname === '/client.js') return [200, 'text/javascript', script]

    const api = apiFor(searchParams.get('user') ?? '')
    if (!api) return [401, 'text/plain', 'Unknown user']
    if (pathname === '/') return [200, 'text/html', await renderPage(api, signal)]
    if (pathname === '/api/me') return json(await api.fetchMe(signal))
    if (pathname === '/api/notes') return json(await api.fetchNotes(signal))
    return [404, 'text/plain', 'Not found']
  }

  return createServer(({ url = '/' }, response) => {
    const visit = new AbortController()
    response.on('close', () => visit.abort())

    // A page holds one user's data, so no cache on the way may keep it.
    const send = ([status, type, body]: Reply) =>
      response
        .writeHead(status, {
          'Content-Type': `${type}; charset=utf-8`,
          'Cache-Control': 'no-store',
        })
        .end(body)

    route(url, visit.signal).then(send, (error) => {
      if (visit.signal.aborted) return
      console.error(error)
      send([500, 'text/plain', 'Something went wrong'])
    })
  })
}
