// Builds all that the package ships from packages/*/src. npm runs this when it installs from a git URL.
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { rmSync, writeFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { buildBrowser } from './build-browser.js'
import { buildNode } from './build-node.js'
import { buildSubpaths } from './build-subpaths.js'

const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc')

async function compile(project) {
  const compiler = spawn(process.execPath, [tsc, '-p', project], { stdio: 'inherit' })
  const [status] = await once(compiler, 'exit')
  return status === 0
}

rmSync('dist', { recursive: true, force: true })

const compiled = await Promise.all(['tsconfig.build.json', 'tsconfig.build-cjs.json'].map(compile))
if (compiled.includes(false)) process.exit(1)

// Node and bundlers read the nearest package.json only, so this one repeats `sideEffects`.
writeFileSync('dist/cjs/package.json', JSON.stringify({ type: 'commonjs', sideEffects: false }))

buildNode()
buildSubpaths()
await buildBrowser()
