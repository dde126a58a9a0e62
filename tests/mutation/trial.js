import { durationOf } from './order.js'
import { discardSandboxOf, runTests } from './sandboxes.js'

/** Stryker's own factor, applied to the tests that run rather than to the whole suite. */
const HIT_LIMIT_FACTOR = 100

/** Runs tests from one file with the mutant `id`, or with none, and returns their failure. */
async function failureOf(tests, id) {
  const hits = tests.reduce((total, test) => total + (test.hits[id] ?? 0), 10)
  const { failure } = await runTests({
    file: tests[0].file,
    only: tests.map(({ position }) => position),
    probe: { activeMutant: id, hitCount: 0, hitLimit: hits * HIT_LIMIT_FACTOR },
    expectedMs: durationOf(tests),
  })
  return failure
}

/**
 * A sandbox in which tests fail with no mutant was spoiled by an earlier run, and is replaced. They
 * must then pass twice, since a test that spoils its own sandbox would seem to kill every mutant.
 */
async function passUnmutated(tests) {
  if (!(await failureOf(tests))) return true
  await discardSandboxOf(tests[0].file)
  return !(await failureOf(tests)) && !(await failureOf(tests))
}

/** A test kills a mutant only if it fails with it, then passes without it, then fails again. */
export async function findKill(tests, id) {
  const suspicion = await failureOf(tests, id)
  if (!suspicion) return undefined

  const testOf = (failure) => tests.find((test) => test.position === failure.position) ?? tests[0]
  const witnesses = tests.length > 1 ? [[testOf(suspicion)], tests] : [tests]
  for (const witness of witnesses) {
    const failure = (await passUnmutated(witness)) && (await failureOf(witness, id))
    if (failure) return { test: testOf(failure), message: failure.message }
  }
  return undefined
}
