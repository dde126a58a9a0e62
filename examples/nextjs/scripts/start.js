// Starts the API and `next dev`, after installing them if need be. Arguments go to `next dev`.
import { existsSync } from 'node:fs'
import { setTimeout } from 'node:timers/promises'
import { startApi } from '../api/server.js'
import { spawnNext } from './next.js'

if (!existsSync(new URL('../node_modules/redux-inflight', import.meta.url))) {
  await import('./setup.js')
}

const DELAYS = { '/report': 2000, '/activity': 800 }

const api = await startApi(async ({ from, method, path }) => {
  console.log(` API ${method} ${path}, from the ${from}`)
  await setTimeout(DELAYS[path] ?? 100)
})

const next = spawnNext(['dev', '--hostname', '127.0.0.1', ...process.argv.slice(2)], {
  env: { API_URL: api.url },
  stdio: 'inherit',
})
next.on('exit', (code) => process.exit(code ?? 1))
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => next.kill(signal))
