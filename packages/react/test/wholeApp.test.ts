import fc from 'fast-check'
import { runSchedule } from './model/runSchedule.js'
import { schedules } from './model/schedules.js'

jest.setTimeout(120_000)

const RARE_CASES = [
  'back-off that goes on',
  'call answered from the store',
  'child of the same key',
  'clock set back',
  'clock set forward',
  'error in a boundary',
  'eviction',
  'load of expired data',
  'logout by a 401',
  'mutation result shown',
  'optimistic patch shown',
  'page added behind',
  'page added in front',
  'page past maxPages',
  'pages refreshed',
  'poll',
  'previous data kept',
  'reply after a logout',
  'setData during a load',
  'shared thunk joined',
  'slice replaced during a load',
  'slice wiped during a load',
  'suspended',
  'token renewed',
  'write with an unknown outcome',
  ...(REACT_MAJOR >= 19 ? ['shown again', 'shown after a logout'] : []),
]

test('hooks, store and server agree, and loads die down, through 300 schedules', async () => {
  const counts = {}
  await fc.assert(
    fc.asyncProperty(schedules, (schedule) => runSchedule(schedule, { counts })),
    { seed: 1, numRuns: 300 },
  )
  // Schedules that no longer reached the rare cases would pass all the same.
  expect(RARE_CASES.filter((name) => !counts[name])).toEqual([])
})
