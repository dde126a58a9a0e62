// Packs the library and installs the tarball, as an app would. The lock file does not list it,
// because its checksum changes with every edit to the source.
import { execFileSync } from 'node:child_process'
import { mkdtempSync, readdirSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'

const example = join(import.meta.dirname, '..')
const folder = mkdtempSync(join(tmpdir(), 'redux-inflight-'))
const npm = (cwd, ...args) =>
  execFileSync(process.execPath, [process.env.npm_execpath, ...args], { cwd, stdio: 'inherit' })

try {
  npm(join(example, '../..'), 'pack', '--loglevel=warn', '--pack-destination', folder)
  const tarball = join(folder, readdirSync(folder)[0])
  npm(example, 'install', '--no-save', '--no-audit', '--no-fund', '--prefer-offline', tarball)
} finally {
  rmSync(folder, { recursive: true })
}
