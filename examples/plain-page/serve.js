// Serves this folder and the built library, unchanged. Any static file server would do.
import { readFile } from 'node:fs/promises'
import { createServer } from 'node:http'
import { extname } from 'node:path'

const root = new URL('../../', import.meta.url)
// No part of a path may start with a dot, so none leads out of these two folders.
const served = /^\/(examples\/plain-page|dist\/browser)(\/\w[\w.-]*)+$/
const types = new Map([
  ['.html', 'text/html'],
  ['.js', 'text/javascript'],
  ['.json', 'application/json'],
])

const server = createServer(async ({ url = '' }, response) => {
  const type = served.test(url) && types.get(extname(url))
  const body = type && (await readFile(new URL(`.${url}`, root)).catch(() => undefined))
  if (body) response.writeHead(200, { 'Content-Type': type, 'Cache-Control': 'no-store' }).end(body)
  else response.writeHead(404).end()
})

server.listen(0, '127.0.0.1', () => {
  const { port } = /** @type {import('node:net').AddressInfo} */ (server.address())
  console.log(`http://127.0.0.1:${port}/examples/plain-page/index.html`)
})
