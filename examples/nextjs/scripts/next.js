import { spawn } from 'node:child_process'
import { join } from 'node:path'

const example = join(import.meta.dirname, '..')

/** Runs the `next` command in the example's folder, without telemetry. */
export function spawnNext(args, { env, stdio } = {}) {
  return spawn(process.execPath, ['node_modules/next/dist/bin/next', ...args], {
    cwd: example,
    env: { ...process.env, NEXT_TELEMETRY_DISABLED: '1', ...env },
    stdio,
  })
}
