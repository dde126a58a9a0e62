// Makes the app's release bundle for each platform given, or for Android.
import { statSync } from 'node:fs'
import { build } from './build.mjs'

const platforms = process.argv.slice(2)

for (const platform of platforms.length ? platforms : ['android']) {
  const name = `index.${platform}.bundle`
  const options = { entry: 'index.js', platform, unstable_transformProfile: 'hermes-stable' }
  console.log(`dist/${name}: ${statSync(await build(name, options)).size} bytes`)
}
