// A resolver that ignores `exports` looks for `redux-inflight/react` in a folder named `react`.
import { mkdirSync, writeFileSync } from 'node:fs'
import { posix } from 'node:path'
import { entries } from './build-entries.js'

export function buildSubpaths() {
  for (const { folder, targets } of entries.filter(({ isMain }) => !isMain)) {
    // These are the root's fields, so a resolver picks the same build for every entry.
    const manifest = {
      main: posix.join('..', targets.require.default),
      module: posix.join('..', targets.import.default),
      types: posix.join('..', targets.require.types),
      sideEffects: false,
    }
    mkdirSync(folder, { recursive: true })
    writeFileSync(`${folder}/package.json`, `${JSON.stringify(manifest, null, 2)}\n`)
  }
}
