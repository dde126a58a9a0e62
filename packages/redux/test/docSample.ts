import { readFileSync } from 'node:fs'
import ts from 'typescript'

/** Runs the block of a docs page that opens with the comment `// name`, and returns its exports. */
export function importSample(page, name, modules = {}) {
  const blocks = readFileSync(`docs/${page}`, 'utf8').split(/^```.*\n/m)
  const source = blocks.find((block) => block.startsWith(`// ${name}\n`))
  const compilerOptions = { module: 'commonjs', target: 'es2022', jsx: 'react-jsx' }
  const { outputText } = ts.transpileModule(source, { fileName: name, compilerOptions })
  const exports = {}
  new Function('exports', 'require', outputText)(
    exports,
    (id) => modules[id] ?? jest.requireActual(id),
  )
  return exports
}
