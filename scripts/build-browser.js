// A page with an import map has no `process`, and pays a request for each module.
import { build } from 'esbuild'
import { entries } from './build-entries.js'

const bundle = (mode, outdir) =>
  build({
    entryPoints: entries.map(({ isMain, folder, source, targets }) => ({
      // The ES modules have the short private names, and esbuild follows their maps to the source.
      in: mode === 'production' ? targets.import.default : source,
      out: isMain ? 'index' : folder,
    })),
    outdir,
    tsconfig: 'tsconfig.build.json',
    bundle: true,
    packages: 'external',
    format: 'esm',
    target: 'es2022',
    // What several entries use goes into chunks, so a page has one copy of each class.
    splitting: true,
    define: { 'process.env.NODE_ENV': JSON.stringify(mode) },
    minify: mode === 'production',
    sourcemap: true,
  })

export async function buildBrowser() {
  await bundle('production', 'dist/browser')
  await bundle('development', 'dist/browser-development')
}
