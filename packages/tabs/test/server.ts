import { buildSync } from 'esbuild'
import { once } from 'node:events'
import { createServer } from 'node:http'
import type { ServerResponse } from 'node:http'
import type { AddressInfo } from 'node:net'
import { fileURLToPath } from 'node:url'

export type Server = Awaited<ReturnType<typeof startServer>>

/** Serves a page that runs tab.ts, and an API that answers each request with its own number. */
export async function startServer() {
  const script = buildSync({
    entryPoints: [fileURLToPath(new URL('tab.ts', import.meta.url))],
    bundle: true,
    write: false,
  }).outputFiles[0]!.text
  const requests: string[] = []
  const held = new Set<ServerResponse>()
  const bodies = new WeakMap<ServerResponse, string>()

  const server = createServer(({ url = '' }, response) => {
    if (url === '/tab.js') return response.setHeader('Content-Type', 'text/javascript').end(script)
    if (!url.startsWith('/api/')) {
      return response.setHeader('Content-Type', 'text/html').end('<script src="/tab.js"></script>')
    }
    const path = url.slice('/api/'.length)
    bodies.set(response, `${path} #${requests.push(path)}`)
    held.add(response.on('close', () => held.delete(response)))
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')

  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    /** The path of every API request so far. */
    requests,
    /** How many requests still wait for an answer. */
    countHeld: () => held.size,
    /** No request is answered until this is called. */
    answer(status = 200) {
      for (const response of held) response.writeHead(status).end(bodies.get(response))
      held.clear()
    },
    /** Answers the oldest request only. */
    answerFirst() {
      const [response] = held
      held.delete(response!)
      response!.end(bodies.get(response!))
    },
    close() {
      server.close()
      server.closeAllConnections()
    },
  }
}
