import { once } from 'node:events'
import { spawnNext } from '../../scripts/next.js'

/** Runs `next`, and collects what it prints. */
export function runNext(args, env = {}) {
  const child = spawnNext(args, { env: { ...env, NO_COLOR: '1', FORCE_COLOR: undefined } })
  const run = { child, output: '', exited: once(child, 'close').then(([code]) => code) }
  for (const stream of [child.stdout, child.stderr]) {
    stream.on('data', (text) => (run.output += text))
  }
  return run
}

/** Serves an app on a free port, with `next start` or `next dev`. */
export async function serveNext(command, app, apiUrl) {
  const run = runNext([command, app, '--hostname', '127.0.0.1', '--port', '0'], {
    API_URL: apiUrl,
    // `next dev` asks the registry for its latest version, and has no switch for that.
    npm_config_registry: apiUrl,
  })
  await new Promise((resolve, reject) => {
    run.child.stdout.on('data', () => run.output.includes('Ready in') && resolve())
    run.exited.then(() => reject(new Error(`next ${command} ended early:\n${run.output}`)))
  })
  return Object.assign(run, {
    url: /Local:\s+(\S+)/.exec(run.output)[1],
    async stop() {
      run.child.kill()
      await run.exited
    },
  })
}
