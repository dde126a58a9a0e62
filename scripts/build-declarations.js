// Keeps the declarations that an entry point leads to, and gives the CommonJS build a copy of them.
import { copyFileSync, readdirSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import ts from 'typescript'
import { entries } from './build-entries.js'

export function buildDeclarations() {
  const roots = entries.map(({ targets }) => targets.import.types)
  const reached = ts.createProgram(roots, { module: ts.ModuleKind.Preserve, noLib: true })

  const names = readdirSync('dist/esm', { recursive: true })
  for (const declaration of names.filter((name) => name.endsWith('.d.ts'))) {
    const isReached = reached.getSourceFile(join('dist/esm', declaration))
    for (const name of [declaration, `${declaration}.map`]) {
      if (isReached) copyFileSync(join('dist/esm', name), join('dist/cjs', name))
      else rmSync(join('dist/esm', name))
    }
  }
}
