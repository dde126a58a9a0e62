// Node cannot import Redux Toolkit 1.9 by name, and bundlers cannot shake it unless it is imported
// by name. So Node gets its own copy of the ES modules that lead to it, in `node` beside `src`.
import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { dirname, join, posix, relative, sep } from 'node:path'
import { entries } from './build-entries.js'

const TOOLKIT = 'dist/esm/redux/node/toolkit.mjs'

const copied = entries.filter(({ targets }) => targets.import.node).map(({ folder }) => folder)
const pathToCopied = new RegExp(String.raw`\.\./(${copied.join('|')})/src/`, 'g')

const scriptsIn = (folder) =>
  readdirSync(folder, { recursive: true })
    .filter((name) => name.endsWith('.js'))
    .map((name) => join(folder, name))

function forNode(code, file) {
  const toolkit = `./${relative(dirname(file), TOOLKIT).replaceAll(sep, posix.sep)}`
  // Each line stays where it was, so the source maps still hold.
  return code
    .replace(pathToCopied, '../$1/node/')
    .replace(
      /^import (\{.*\}) from '@reduxjs\/toolkit';/m,
      (_line, names) =>
        `import toolkit from '${toolkit}'; const ${names.replaceAll(' as ', ': ')} = toolkit;`,
    )
}

function copy(folder) {
  cpSync(`dist/esm/${folder}/src`, `dist/esm/${folder}/node`, {
    recursive: true,
    filter: (path) => !path.includes('.d.ts'),
  })
  for (const file of scriptsIn(`dist/esm/${folder}/node`)) {
    writeFileSync(file, forNode(readFileSync(file, 'utf8'), file))
  }
}

function checkNeedsNoCopy(folder) {
  for (const file of scriptsIn(`dist/esm/${folder}/src`)) {
    const code = readFileSync(file, 'utf8')
    if (forNode(code, file) === code) continue
    throw new Error(
      `${file} leads to Redux Toolkit, so Node needs its own copy of it.\n` +
        `In package.json, add "node": "./dist/esm/${folder}/node/index.js" to the entry's "import", before "default".`,
    )
  }
}

export function buildNode() {
  for (const { folder } of entries) {
    if (copied.includes(folder)) copy(folder)
    else checkNeedsNoCopy(folder)
  }

  // The spread keeps a bundler from reporting that Redux Toolkit 2 has no default export.
  writeFileSync(
    TOOLKIT,
    `import * as namespace from '@reduxjs/toolkit';
const exported = { ...namespace };
export default exported.createAction ? exported : exported.default;
`,
  )
}
