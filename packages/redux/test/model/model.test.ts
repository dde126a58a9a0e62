import fc from 'fast-check'
import { inProcess } from '../../../core/test/inProcess.js'
import { runSchedule } from './runSchedule.js'
import { schedules } from './schedules.js'

jest.setTimeout(60_000)

const check = (parameters, options) =>
  fc.assert(
    fc.asyncProperty(schedules, (schedule) => runSchedule(schedule, options)),
    parameters,
  )

test('loads, outcomes and state follow the model through 1,000 schedules', async () => {
  const counts = {}
  await check({ seed: 1, numRuns: 1000 }, { counts })
  // Schedules that no longer reached the rare cases would pass all the same.
  expect(Object.keys(counts)).toEqual(
    expect.arrayContaining([
      'cycle',
      'flight behind another',
      'flight that lost its lane',
      'invalidation along a chain',
      'optimistic patch confirmed',
      'rejoin before the abort',
      'retry',
      'step from inside "abort"',
      'timeout',
    ]),
  )
})

test("RTK's development checks stay silent through 100 schedules", async () => {
  await check({ seed: 2, numRuns: 100 }, { developmentChecks: true })
})

test('no schedule raises an unhandled rejection in a real process', async () => {
  const printed = await inProcess(`
    process.argv = ['node', 'long.ts', '200', '3']
    await import('./packages/redux/test/model/long.ts')
  `)
  expect(printed).toContain('No difference from the model')
})
