// Compiles packages/*/src to dist/esm and dist/cjs. npm runs this when it installs from a git URL.
import { spawnSync } from 'node:child_process'
import { rmSync, writeFileSync } from 'node:fs'
import { createRequire } from 'node:module'

const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc')

rmSync('dist', { recursive: true, force: true })

for (const project of ['tsconfig.build.json', 'tsconfig.build-cjs.json']) {
  const { status } = spawnSync(process.execPath, [tsc, '-p', project], { stdio: 'inherit' })
  if (status !== 0) process.exit(status ?? 1)
}

// Node and bundlers read the nearest package.json only, so this one repeats `sideEffects`.
writeFileSync('dist/cjs/package.json', JSON.stringify({ type: 'commonjs', sideEffects: false }))
