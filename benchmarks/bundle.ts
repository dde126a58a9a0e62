import { buildSync } from 'esbuild'
import { fileURLToPath } from 'node:url'

/**
 * Bundles all contenders alike, as an app's build would. The path aliases of tsconfig.json resolve
 * `redux-inflight` to its source, so a run never measures an outdated dist.
 */
export function bundle(
  entry: URL,
  platform: 'node' | 'browser',
  mode: 'production' | 'development',
): string {
  const { outputFiles } = buildSync({
    entryPoints: [fileURLToPath(entry)],
    bundle: true,
    platform,
    target: 'es2022',
    mainFields: ['module', 'main'],
    define: { 'process.env.NODE_ENV': JSON.stringify(mode) },
    // The libraries are ES modules, which are strict; a script is not unless it says so.
    banner: { js: '"use strict";' },
    write: false,
  })
  return outputFiles[0]!.text
}
