// Installs the example's dependencies, and then the library as a user gets it: from its tarball.
import { execSync } from 'node:child_process'
import { existsSync, mkdtempSync, readdirSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'

const example = join(import.meta.dirname, '..')
const library = join(example, '../..')
const npm = (command, cwd) =>
  execSync(`npm ${command} --no-audit --no-fund --loglevel warn`, { cwd, stdio: 'inherit' })

// Packing compiles the library, which takes its own dependencies.
if (!existsSync(join(library, 'node_modules'))) npm('ci', library)
npm('ci', example)

const folder = mkdtempSync(join(tmpdir(), 'redux-inflight-'))
try {
  npm(`pack --pack-destination "${folder}"`, library)
  // The tarball changes with every commit, so it stays out of the lock file.
  npm(`install --no-save --ignore-scripts "${join(folder, readdirSync(folder)[0])}"`, example)
} finally {
  rmSync(folder, { recursive: true })
}
