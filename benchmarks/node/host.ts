import { fork } from 'node:child_process'
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { bundle } from '../bundle.js'
import type { Host } from '../host.js'
import type { Sample } from '../sample.js'

/** Gives each trial a Node process. */
export function createNodeHost(mode: 'production' | 'development'): Host {
  const code = bundle(new URL('worker.ts', import.meta.url), 'node', mode)
  const folder = mkdtempSync(join(tmpdir(), 'redux-inflight-bench-'))
  const script = join(folder, 'worker.cjs')
  writeFileSync(script, code)

  return {
    version: `Node ${process.versions.node}`,
    start(setUp, workload, size) {
      const child = fork(script, [setUp, workload, String(size)], { execArgv: ['--expose-gc'] })
      const exit = new Promise((resolve) => child.once('exit', resolve))
      return {
        sample: () =>
          new Promise((resolve, reject) => {
            child.once('message', (sample) => resolve(sample as Sample))
            void exit.then(() => reject(new Error('Its process ended without an answer.')))
            child.send('sample')
          }),
        stop() {
          child.kill()
          return exit
        },
      }
    },
    close: () => rmSync(folder, { recursive: true, force: true }),
  }
}
