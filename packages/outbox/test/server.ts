import { buildSync } from 'esbuild'
import { once } from 'node:events'
import { createServer } from 'node:http'
import { text } from 'node:stream/consumers'
import { fileURLToPath } from 'node:url'

/** Serves a page that runs tab.ts, and a list of notes whose writes honour `Idempotency-Key`. */
export async function startServer() {
  const script = buildSync({
    entryPoints: [fileURLToPath(new URL('tab.ts', import.meta.url))],
    bundle: true,
    minify: true,
    write: false,
  }).outputFiles[0].text
  const notes = []
  const attempts = []
  const replies = new Map()
  const inProgress = new Set()
  const faults = []

  async function write(request, response) {
    const { 'idempotency-key': key, 'x-tab': tab } = request.headers
    const note = await text(request)
    attempts.push({ note, tab })
    if (inProgress.has(key)) return response.writeHead(409).end()
    const apply = () => replies.has(key) || replies.set(key, `{"id":${notes.push(note)}}`)
    const reply = () => (apply(), response.end(replies.get(key)))
    const fault = faults.shift() ?? reply
    fault({ key, tab, apply, reply, response })
  }

  const server = createServer((request, response) => {
    const { method, url } = request
    // A request that was cut off before its body is no write.
    if (method === 'POST') return write(request, response).catch(() => response.destroy())
    if (url === '/notes') return response.end(JSON.stringify(notes))
    if (url === '/tab.js') return response.setHeader('Cache-Control', 'max-age=600').end(script)
    response.setHeader('Content-Type', 'text/html')
    response.end(url.startsWith('/?') ? '<script src="/tab.js"></script>' : 'Elsewhere')
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')

  const onNextWrite = (fault) =>
    new Promise((resolve) => faults.push((each) => resolve(fault(each))))

  return {
    url: `http://127.0.0.1:${server.address().port}`,
    script,
    notes,
    attempts,
    /** Holds the next write, carried out or still in progress. Gives its tab, and its `release`. */
    hold: ({ isApplied = true } = {}) =>
      onNextWrite(({ key, tab, apply, reply }) => {
        if (isApplied) apply()
        else inProgress.add(key)
        return { tab, release: () => (inProgress.delete(key), reply()) }
      }),
    /** Carries out the next write, and breaks the connection in the middle of its reply. */
    dropReply: () =>
      onNextWrite(({ apply, response }) => {
        apply()
        response.write('{', () => response.destroy())
      }),
    refuse: (status) => onNextWrite(({ response }) => void response.writeHead(status).end()),
    close() {
      server.close()
      server.closeAllConnections()
    },
  }
}
