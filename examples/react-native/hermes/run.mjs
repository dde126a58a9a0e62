// Bundles the scenarios with Metro and runs them on Hermes.
import { spawnSync } from 'node:child_process'
import { createRequire } from 'node:module'
import { build } from '../scripts/build.mjs'

const BINARIES = {
  linux: 'linux64-bin/hermes',
  darwin: 'osx-bin/hermes',
  win32: 'win64-bin/hermes.exe',
}
const hermes = createRequire(import.meta.url).resolve(
  `hermes-engine-cli/${BINARIES[process.platform]}`,
)

const withoutDevice = () => ({
  // InitializeCore needs a device. environment/ loads the parts of it that do not.
  serializer: { getModulesRunBeforeMainModule: () => [] },
  transformer: { unstable_allowRequireContext: true },
  resolver: {
    // The virtual clock looks for these modules of Node's.
    resolveRequest: (context, name, platform) =>
      /^(util|timers)$/.test(name)
        ? { type: 'empty' }
        : context.resolveRequest(context, name, platform),
  },
})

/** A run has passed only if it says so: Hermes also exits with 0 when it runs out of work. */
async function run(entry, mode) {
  const dev = mode === 'development'
  const file = await build(
    `hermes.${entry}.${mode}.js`,
    {
      entry: `hermes/${entry}.js`,
      platform: 'android',
      dev,
      minify: !dev,
      // The profile for today's Hermes keeps classes, which 0.12 cannot parse.
      unstable_transformProfile: 'default',
    },
    withoutDevice,
  )
  const { status, stdout, stderr, error } = spawnSync(hermes, ['-w', '-Xmicrotask-queue', file], {
    encoding: 'utf8',
    timeout: 60_000,
  })
  return {
    hasPassed: status === 0 && /^[1-9]\d* passed, 0 failed$/m.test(stdout),
    output: `${stdout ?? ''}${stderr ?? ''}${error ?? ''}`,
  }
}

for (const mode of ['release', 'development']) {
  const { hasPassed, output } = await run('main', mode)
  console.log(`Hermes, ${mode} bundle\n${output}`)
  if (!hasPassed) process.exitCode = 1
}

const faulty = await run('faulty', 'release')
if (!faulty.hasPassed && /^0 passed, 6 failed$/m.test(faulty.output)) {
  console.log('The 6 scenarios that are meant to fail did fail.')
} else {
  console.error(`The runner missed a scenario that is meant to fail.\n${faulty.output}`)
  process.exitCode = 1
}
