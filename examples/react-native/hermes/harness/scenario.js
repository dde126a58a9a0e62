import { clock } from '../environment/clock'

/** In virtual milliseconds. */
const TIME_LIMIT = 600_000

const scenarios = []

/** Declares a scenario. The clock runs by itself whenever the scenario waits. */
export function scenario(name, play) {
  scenarios.push({ name, play })
}

/** Lets `ms` of virtual time pass. */
export const pass = (ms) => new Promise((resolve) => setTimeout(resolve, ms))

/** The error that `promise` rejects with. */
export const failureOf = (promise) =>
  promise.then(
    (value) => Promise.reject(new Error(`Expected a failure, got ${JSON.stringify(value)}`)),
    (error) => error,
  )

async function problemsOf(play) {
  const problems = []
  const report = (problem) => problems.push(String(problem?.stack ?? problem))
  console.warn = console.error = report
  HermesInternal.enablePromiseRejectionTracker({
    allRejections: true,
    onUnhandled: (_id, error) => report(`Unhandled rejection: ${error?.stack ?? error}`),
  })

  let hasEnded = false
  new Promise((resolve) => resolve(play())).catch(report).then(() => (hasEnded = true))
  await clock.tickAsync(TIME_LIMIT).catch(report)
  if (!hasEnded) report('It never ended.')
  if (clock.countTimers()) report('It left a timer running.')
  clock.reset()
  return problems
}

export async function runScenarios() {
  let failed = 0
  for (const { name, play } of scenarios) {
    const problems = await problemsOf(play)
    print(problems.length ? `FAIL ${name}\n${problems.join('\n')}` : `ok   ${name}`)
    if (problems.length) failed++
  }
  print(`${scenarios.length - failed} passed, ${failed} failed`)
}
