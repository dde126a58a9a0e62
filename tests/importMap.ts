import { buildSync } from 'esbuild'
import { createRequire } from 'node:module'
import { join } from 'node:path'
import { writeFileSync } from 'node:fs'

const COMMONJS = [
  'react',
  'react-dom/client',
  'use-sync-external-store/with-selector.js',
  '@opentelemetry/api',
]

/** These have no build that a browser can import, so a page needs them converted, as a CDN would. */
function convertToModules(app: string) {
  const require = createRequire(join(app, 'package.json'))
  const entryPoints = COMMONJS.map((name, at) => {
    const file = join(app, `peer-${at}.js`)
    const names = Object.keys(require(name)).filter((key) => !/^(_|default$)/.test(key))
    writeFileSync(file, `export { default, ${names} } from '${name}'`)
    return file
  })
  const outdir = join(app, 'converted')
  buildSync({ entryPoints, outdir, bundle: true, splitting: true, format: 'esm', minify: true })
  return Object.fromEntries(COMMONJS.map((name, at) => [name, `/converted/peer-${at}.js`]))
}

/** The part of an import map that finds the peers which are installed in `app`. */
export const peerImports = (app: string) => ({
  '@reduxjs/toolkit': '/node_modules/@reduxjs/toolkit/dist/redux-toolkit.browser.mjs',
  immer: '/node_modules/immer/dist/immer.production.mjs',
  redux: '/node_modules/redux/dist/redux.browser.mjs',
  'redux-thunk': '/node_modules/redux-thunk/dist/redux-thunk.mjs',
  reselect: '/node_modules/reselect/dist/reselect.browser.mjs',
  'react-redux': '/node_modules/react-redux/dist/react-redux.browser.mjs',
  ...convertToModules(app),
})
