import { execFile } from 'node:child_process'
import { promisify } from 'node:util'

/**
 * Runs a module in a real Node process and returns what it printed. Unlike Jest's sandbox, a
 * process fails on an unhandled rejection, and stays alive for a timer that was left behind.
 */
export async function inProcess(source, timeout = 25_000) {
  const args = ['--import', 'tsx', '--expose-gc', '--input-type=module', '--eval', source]
  const { stdout, stderr } = await promisify(execFile)(process.execPath, args, { timeout })
  return (stdout + stderr).trim()
}
