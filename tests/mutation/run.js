// npm run test:mutants -- [package...] [--seconds 2] [--survivors] [--force] [--control]
import { readdirSync } from 'node:fs'
import { parseArgs } from 'node:util'
import { Stryker } from '@stryker-mutator/core'
import { forgetSurvivors } from './survivors.js'

const REQUIRED_SCORE = 90

/** The packages whose tests are run against the mutants of each package. */
const testedBy = {
  core: ['core', 'redux', 'tabs', 'redis', 'otel'],
  redux: ['redux', 'react', 'outbox', 'devtools', 'tabs', 'otel'],
  react: ['react'],
  outbox: ['outbox', 'react/test/(useOutbox|outbox)'],
  devtools: ['devtools'],
  tabs: ['tabs'],
  redis: ['redis'],
  otel: ['otel'],
}

/** Leaving tests out can only lower a score. */
const leftOut = [
  // Too slow to run thousands of times.
  /Differential|Propert(y|ies)|Damage|\/(sharedThunkSchedules|wholeApp|clients|bundle)\.test/,
  // These mock dependencies, which stay loaded from run to run.
  /\/(mswRecipe|reduxTools)\.test/,
]

const testFiles = Object.keys(testedBy)
  .flatMap((name) =>
    readdirSync(`packages/${name}/test`).map((file) => `packages/${name}/test/${file}`),
  )
  .filter((file) => /\.test\.tsx?$/.test(file) && !leftOut.some((pattern) => pattern.test(file)))

async function score(name, { seconds, survivors, force, control }) {
  const report = `reports/mutation/${name}${control ? '.control' : ''}`
  const secondsPerMutant = seconds && Number(seconds)
  if (survivors) forgetSurvivors(`${report}.json`)
  const mutants = await new Stryker({
    mutate: [`packages/${name}/src/**/*.ts`],
    incrementalFile: `${report}.json`,
    htmlReporter: { fileName: `${report}.html` },
    force: force || control,
    ...(seconds && { timeoutFactor: 0, timeoutMS: 30_000 + secondsPerMutant * 5000 }),
    warmJest: {
      root: process.cwd(),
      secondsPerMutant,
      control,
      testFiles: testedBy[name].flatMap((start) =>
        testFiles.filter((file) => new RegExp(`^packages/${start}`).test(file)),
      ),
    },
  }).runMutationTest()

  // Stryker also counts a run that it had to end, but a busy machine can cause that.
  const killed = mutants.filter(({ status }) => status === 'Killed').length
  const percent = Math.floor((1000 * killed) / mutants.length) / 10
  return { mutants: mutants.length, killed, percent }
}

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    seconds: { type: 'string' },
    survivors: { type: 'boolean', default: false },
    force: { type: 'boolean', default: false },
    // Runs the same tests with no mutant switched on, so any kill is a false one.
    control: { type: 'boolean', default: false },
  },
})
const names = positionals.length > 0 ? positionals : Object.keys(testedBy)
const unknown = names.find((name) => !Object.hasOwn(testedBy, name))
if (unknown) throw new Error(`No package "${unknown}". Choose from ${Object.keys(testedBy)}.`)

const scores = {}
for (const name of names) scores[name] = await score(name, values)
console.table(scores)

const isFailing = ({ killed, percent }) => (values.control ? killed > 0 : percent < REQUIRED_SCORE)
const failing = names.filter((name) => isFailing(scores[name]))
if (failing.length > 0) {
  const problem = values.control ? 'False kills' : `Under ${REQUIRED_SCORE}%`
  console.error(`${problem}: ${failing.join(', ')}`)
  process.exitCode = 1
}
