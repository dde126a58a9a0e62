// The whole-app model at any length, without Jest:
//
//   npx tsx packages/react/test/model/long.ts [count] [seed]
//
// Most schedules run on production builds, in two processes. StrictMode and the library's warnings
// exist only in development, which is slower and gets a tenth of them.
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { fileURLToPath } from 'node:url'
import { build } from 'esbuild'

const [count = 20_000, seed = 1] = process.argv.slice(2).map(Number)
if (!Number.isInteger(count) || count < 1 || !Number.isInteger(seed)) {
  console.error('Usage: long.ts [count] [seed], both whole numbers, and a count of at least 1.')
  process.exit(2)
}

const pathOf = (relative) => fileURLToPath(new URL(relative, import.meta.url))

async function run(mode, count, seed) {
  if (!count) return true
  // As in an app's bundle, nothing then reads `process.env` or pays for a loader's wrappers.
  const { outputFiles } = await build({
    entryPoints: [pathOf('runShare.ts')],
    tsconfig: pathOf('../../../../tsconfig.json'),
    define: { 'process.env.NODE_ENV': JSON.stringify(mode) },
    bundle: true,
    platform: 'node',
    format: 'cjs',
    write: false,
  })
  const child = spawn(process.execPath, ['--max-semi-space-size=32', '-', count, seed], {
    stdio: ['pipe', 'inherit', 'inherit'],
  })
  child.stdin.end(outputFiles[0].text)
  const [code] = await once(child, 'exit')
  return code === 0
}

const inDevelopment = Math.ceil(count / 10)
const besideIt = Math.floor(count / 3)
const passed = await Promise.all([
  run('production', count - inDevelopment - besideIt, seed * 3),
  run('development', inDevelopment, seed * 3 + 1).then(
    async (hasPassed) => (await run('production', besideIt, seed * 3 + 2)) && hasPassed,
  ),
])

if (passed.includes(false)) process.exitCode = 1
else
  console.log(`\nAll ${count.toLocaleString('en-US')} schedules of seed ${seed} keep every rule.`)
