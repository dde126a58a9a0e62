// The model-based test at any length, without Jest:
//
//   npm run test:model -- [count] [seed]
//
// That command bundles it first, which halves the time.
// An unhandled rejection ends the process, as it does by default in Node.
import fc from 'fast-check'
import { runSchedule } from './runSchedule.js'
import { schedules } from './schedules.js'

const [count = 100_000, seed = 1] = process.argv.slice(2).map(Number)
if (!Number.isInteger(count) || count < 1 || !Number.isInteger(seed)) {
  console.error('Usage: long.ts [count] [seed], both whole numbers, and a count of at least 1.')
  process.exit(2)
}

// Stack traces take much of the time, and a failure is told by its schedule.
Error.stackTraceLimit = 0
const format = (number) => number.toLocaleString('en-US')
const counts = {}
const start = performance.now()
let done = 0
let hasFailed = false

function showProgress() {
  const seconds = (performance.now() - start) / 1000
  const { user, system } = process.cpuUsage()
  const each = ((user + system) / 1000 / done).toFixed(2)
  console.log(`${format(done)} schedules in ${seconds.toFixed(0)} s, ${each} ms of CPU each`)
}

const result = await fc.check(
  fc.asyncProperty(schedules, async (schedule) => {
    try {
      await runSchedule(schedule, { counts })
    } catch (error) {
      hasFailed = true
      throw error
    }
    if (!hasFailed && (++done % 10_000 === 0 || done === count)) showProgress()
  }),
  { numRuns: count, seed },
)

if (result.failed) {
  console.error(`Schedule ${format(result.numRuns)} of seed ${seed}: ${result.errorInstance}`)
  console.error(`Shrunk, for runSchedule:\n${JSON.stringify(result.counterexample[0])}`)
  process.exitCode = 1
} else {
  console.log(`\nNo difference from the model with seed ${seed}. The schedules exercised:`)
  for (const name of Object.keys(counts).sort()) {
    console.log(`${format(counts[name]).padStart(12)}  ${name}`)
  }
}
