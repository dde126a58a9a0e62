import { spawnSync } from 'node:child_process'
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join } from 'node:path'

export const checkout = join(__dirname, '..')

const folders: string[] = []
afterAll(() => folders.forEach((folder) => rmSync(folder, { recursive: true, force: true })))

/** Makes a folder outside the checkout that holds `files` and is removed after the tests. */
export function createFolder(files: Record<string, string | Buffer> = {}) {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'redux-inflight-')))
  folders.push(folder)
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true })
    writeFileSync(join(folder, name), content)
  }
  return folder
}

/** Runs a command to its end, whatever its exit status. */
export function attempt(cwd: string, command: string, ...args: string[]) {
  const result = spawnSync(command, args, { cwd, encoding: 'utf8', timeout: 300_000 })
  if (result.error) throw result.error
  return result
}

/** Runs a command and gives what it printed. Throws with its output if it fails. */
export function run(cwd: string, command: string, ...args: string[]) {
  const { status, stdout, stderr } = attempt(cwd, command, ...args)
  if (status !== 0) throw new Error(`${command} ${args.join(' ')} failed:\n${stdout}${stderr}`)
  return stdout.trim()
}

/** The path of a development tool's executable. */
export const tool = (name: string) => join(checkout, 'node_modules/.bin', name)
