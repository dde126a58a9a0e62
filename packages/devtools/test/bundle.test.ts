import { buildSync } from 'esbuild'

function bundle(names, mode) {
  const contents = `import { ${names} } from './packages/devtools/src/index.ts'; console.log(${names})`
  return buildSync({
    stdin: { contents, resolveDir: process.cwd() },
    bundle: true,
    minify: true,
    write: false,
    format: 'esm',
    external: ['@reduxjs/toolkit'],
    define: { 'process.env.NODE_ENV': JSON.stringify(mode) },
  }).outputFiles[0].text.replace(/import[^;]*"@reduxjs\/toolkit";/g, '')
}

test('left in an app, the inspector adds only two empty functions to a production bundle', () => {
  expect(bundle('Inspector, mountInspector', 'production').length).toBeLessThan(80)
})

test.each([
  ['Inspector', 'development'],
  ['InspectorInProduction', 'production'],
  ['mountInspectorInProduction', 'production'],
])('%s is whole in a %s bundle', (name, mode) => {
  expect(bundle(name, mode)).toContain('Request inspector')
})

test('the duplicate finder brings none of the store with it', () => {
  expect(bundle('createDuplicateFinder', 'production')).not.toContain('inflight/')
})
