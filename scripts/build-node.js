// Node cannot import Redux Toolkit 1.9 by name, and bundlers cannot shake it unless it is imported
// by name. So Node gets its own copy of the ES modules that lead to it, in `node` beside `src`.
import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { dirname, join, posix, relative, sep } from 'node:path'

const TOOLKIT = 'dist/esm/redux/node/toolkit.mjs'

for (const part of ['redux', 'react']) {
  const folder = `dist/esm/${part}/node`
  cpSync(`dist/esm/${part}/src`, folder, {
    recursive: true,
    filter: (path) => !path.includes('.d.ts'),
  })
  for (const name of readdirSync(folder, { recursive: true })) {
    if (!name.endsWith('.js')) continue
    const file = join(folder, name)
    const toolkit = `./${relative(dirname(file), TOOLKIT).replaceAll(sep, posix.sep)}`
    // Each line stays where it was, so the source maps still hold.
    const code = readFileSync(file, 'utf8')
      .replaceAll('../redux/src/', '../redux/node/')
      .replace(
        /^import (\{.*\}) from '@reduxjs\/toolkit';/m,
        (_line, names) =>
          `import toolkit from '${toolkit}'; const ${names.replaceAll(' as ', ': ')} = toolkit;`,
      )
    writeFileSync(file, code)
  }
}

// The spread keeps a bundler from reporting that Redux Toolkit 2 has no default export.
writeFileSync(
  TOOLKIT,
  `import * as namespace from '@reduxjs/toolkit';
const exported = { ...namespace };
export default exported.createAction ? exported : exported.default;
`,
)
