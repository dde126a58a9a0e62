// Builds all that the package ships from packages/*/src. npm runs this when it installs from a git URL.
import { rmSync, writeFileSync } from 'node:fs'
import { buildBrowser } from './build-browser.js'
import { compile } from './build-compile.js'
import { buildDeclarations } from './build-declarations.js'
import { buildNode } from './build-node.js'
import { buildSubpaths } from './build-subpaths.js'

rmSync('dist', { recursive: true, force: true })

compile('tsconfig.build.json')
compile('tsconfig.build-cjs.json')

// Node and bundlers read the nearest package.json only, so this one repeats `sideEffects`.
writeFileSync('dist/cjs/package.json', JSON.stringify({ type: 'commonjs', sideEffects: false }))

buildDeclarations()
buildNode()
buildSubpaths()
await buildBrowser()
