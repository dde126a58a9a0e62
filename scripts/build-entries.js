// The entry points, read from `exports` in package.json, which is the only list that the build has.
import { readFileSync } from 'node:fs'

const { exports } = JSON.parse(readFileSync('package.json', 'utf8'))

export const entries = Object.entries(exports)
  .filter(([subpath]) => subpath !== './package.json')
  .map(([subpath, targets]) => {
    const isMain = subpath === '.'
    const folder = isMain ? 'redux' : subpath.slice('./'.length)
    return { isMain, folder, source: `packages/${folder}/src/index.ts`, targets }
  })
