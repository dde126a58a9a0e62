import { readFileSync } from 'node:fs'
import { dirname } from 'node:path'
import { compileFunction } from 'node:vm'
import { transformSync } from 'esbuild'

/** Testing Library adds its hooks to the running file as this module loads. */
const ADDS_HOOKS = '@testing-library/react/dist/index.js'
const PARAMETERS = ['module', 'exports', 'require', 'jest', '__filename', '__dirname']

function memoize(compute) {
  const results = new Map()
  return (key) => {
    if (!results.has(key)) results.set(key, compute(key))
    return results.get(key)
  }
}

const transpile = memoize(
  (path) =>
    transformSync(readFileSync(path, 'utf8'), {
      loader: /tsx?$|json$/.exec(path)?.[0] ?? 'js',
      format: 'cjs',
      target: 'es2022',
      jsx: 'automatic',
      supported: { 'dynamic-import': false },
      tsconfigRaw: { compilerOptions: { alwaysStrict: true } },
    }).code,
)

/**
 * Returns a function that evaluates a file, and all of this repository that it imports, afresh.
 * Each file is compiled once. Dependencies are left to Jest's runtime, which keeps them loaded.
 */
export function createLoader({ environment, runtime, resolver, jest }) {
  const conditions = ['require', 'default', ...environment.exportConditions()]
  const parsingContext = environment.getVmContext()
  const compile = memoize((filename) =>
    compileFunction(transpile(filename), PARAMETERS, { filename, parsingContext }),
  )

  const importsOf = memoize((from) =>
    memoize((name) => {
      const path = resolver.isCoreModule(name)
        ? undefined
        : (resolver.resolveStubModuleName(from, name, { conditions }) ??
          resolver.resolveModule(from, name, { conditions }))
      if (path?.endsWith('.mjs')) return { exports: evaluate(path, esModules) }
      const isFresh = path && (!path.includes('node_modules') || path.endsWith(ADDS_HOOKS))
      return isFresh ? { path } : { exports: runtime.requireModuleOrMock(from, name) }
    }),
  )

  /** Dependencies that Jest's runtime cannot load as they are published. */
  const esModules = new Map()
  let modules

  function isolateModules(load) {
    const outer = modules
    modules = new Map()
    try {
      load()
    } finally {
      modules = outer
    }
  }

  async function isolateModulesAsync(load) {
    const outer = modules
    modules = new Map()
    await load().finally(() => (modules = outer))
  }

  function evaluate(path, loaded = modules) {
    if (loaded.has(path)) return loaded.get(path).exports
    const module = { exports: {} }
    loaded.set(path, module)
    const require = (name) => {
      const found = importsOf(path)(name)
      return found.path ? evaluate(found.path) : found.exports
    }
    const ownJest = { __proto__: jest, requireActual: require, isolateModules, isolateModulesAsync }
    compile(path)(module, module.exports, require, ownJest, path, dirname(path))
    return module.exports
  }

  return (path) => {
    modules = new Map()
    evaluate(path)
  }
}
