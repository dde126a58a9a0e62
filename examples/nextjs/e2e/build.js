// Builds the example, and the apps that exist for the tests alone.
import { once } from 'node:events'
import { spawnNext } from '../scripts/next.js'

for (const app of ['.', 'e2e/apps/cases', 'e2e/apps/cache-components']) {
  const [code] = await once(spawnNext(['build', app], { stdio: 'inherit' }), 'exit')
  if (code !== 0) process.exit(code ?? 1)
}
