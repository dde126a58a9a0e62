import type { AddressInfo } from 'node:net'
import { fileURLToPath } from 'node:url'
import { build } from 'esbuild'
import { apiFor } from './accounts.js'
import { createApp } from './server.js'

// This is a development build, in which React reports any mismatch with the server's markup.
const { outputFiles } = await build({
  entryPoints: [fileURLToPath(new URL('client.tsx', import.meta.url))],
  bundle: true,
  format: 'esm',
  write: false,
})

const server = createApp(apiFor, outputFiles[0]!.text)
server.listen(0, '127.0.0.1', () => {
  console.log(`http://127.0.0.1:${(server.address() as AddressInfo).port}/?user=ada`)
})
