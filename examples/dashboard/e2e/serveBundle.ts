// Serves the browser tests one bundle in place of a hundred modules. It is built once, into a folder
// of its own, so neither a saved file nor another server can disturb a run.
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { build, createServer } from 'vite'
import { sampleApi } from '../server/plugin.ts'

// The inspector talks to the server through `import.meta.hot`, which a build would leave out.
const CONNECT_SOCKET = `
import { createHotContext } from '/@vite/client'
import.meta.hot = createHotContext(import.meta.url);`

const outDir = mkdtempSync(join(tmpdir(), 'dashboard-'))
process.on('exit', () => rmSync(outDir, { recursive: true, force: true }))

// StrictMode's second mount and RTK's checks exist in development only.
process.env.NODE_ENV = 'development'

await build({
  root: fileURLToPath(new URL('..', import.meta.url)),
  mode: 'development',
  logLevel: 'error',
  define: { 'import.meta.hot': 'import.meta.hot' },
  build: { outDir, minify: false, rolldownOptions: { output: { postBanner: CONNECT_SOCKET } } },
})

const server = await createServer({
  configFile: false,
  root: outDir,
  // Public files are sent as they are, with no second pass over the bundle.
  publicDir: outDir,
  plugins: [sampleApi()],
  optimizeDeps: { noDiscovery: true },
  server: { host: '127.0.0.1', port: 0, watch: null, preTransformRequests: false },
})
await server.listen()
server.printUrls()
