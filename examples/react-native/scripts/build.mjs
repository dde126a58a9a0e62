import Metro from 'metro'
import { mkdirSync, writeFileSync } from 'node:fs'
import { availableParallelism } from 'node:os'
import { join } from 'node:path'

export const example = join(import.meta.dirname, '..')

/** Bundles with the app's Metro config, as `adjust` changes it. Returns the file's path in dist/. */
export async function build(name, options, adjust = () => ({})) {
  const base = await Metro.loadConfig({ cwd: example })
  const oneOff = {
    maxWorkers: availableParallelism(),
    reporter: { update() {} },
    resolver: { useWatchman: false },
  }
  const { code } = await Metro.runBuild(Metro.mergeConfig(base, oneOff, adjust(base)), options)
  const file = join(example, 'dist', name)
  mkdirSync(join(example, 'dist'), { recursive: true })
  writeFileSync(file, code)
  return file
}
