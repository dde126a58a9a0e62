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

// The write has not ended when the subscriber calls, so the key still has its old source. The write's
// unknown outcome then invalidates that source, and the key loads once more.
test('a key that is asked for in the middle of a reset follows the model', async () => {
  const call = (kind, id) => ({ do: 'call', kind, id })
  const chain = (id, load) => ({ do: 'chain', kind: 1, id, load, through: 'dispatch' })
  const steps = [
    ...[call(0, 0), chain(1, 0), call(1, 0), chain(0, 1)],
    { do: 'on', event: 'notify', then: call(1, 1) },
    { do: 'reset', kind: 0, id: 0, by: 'all' },
    call(1, 1),
  ]
  const counts = {}
  await runSchedule({ cast: ['post'], loaders: ['obeys'], steps }, { counts })
  expect(counts['flight behind another']).toBe(1)
})

test('a cache hit from a step that is over takes the lane from its former chain', async () => {
  const chain = (kind, id) => ({ do: 'chain', kind, id, load: 0, through: 'dispatch' })
  const steps = [
    { do: 'setData', kind: 0, id: 1 },
    { do: 'call', kind: 0, id: 0 },
    chain(1, 0),
    { do: 'finish', load: 0, how: 'data' },
    { do: 'tick' },
    { ...chain(0, 1), evenIfOver: true },
  ]
  const counts = {}
  await runSchedule({ cast: ['latest', 'plain'], loaders: ['obeys'], steps }, { counts })
  expect(counts['flight that lost its lane']).toBe(1)
})

test('a write that logs out patches nothing, so its unknown outcome outdates nothing', async () => {
  const call = (kind) => ({ do: 'call', kind, id: 0 })
  const steps = [
    { do: 'on', event: 'notify', then: { do: 'announce', type: 'loggedOut' } },
    ...[call(0), call(1), { do: 'abort', caller: 1 }, { do: 'tick' }, call(1)],
  ]
  const counts = {}
  await runSchedule({ cast: ['save'], loaders: ['obeys'], steps }, { counts })
  expect(counts).toMatchObject({ 'write with an unknown outcome': 1, join: 1 })
})

test('a reset that a cancelled write causes spares its step, which ends when it is left', async () => {
  const steps = [
    { do: 'call', kind: 0, id: 0 },
    { do: 'abort', caller: 0 },
    { do: 'chain', kind: 0, id: 2, load: 0, through: 'dispatch' },
    { do: 'on', event: 'notify', then: { do: 'reset', kind: 0, id: 0, by: 'key' } },
  ]
  const counts = {}
  await runSchedule({ cast: ['save'], loaders: ['obeys'], steps }, { counts })
  expect(counts['flight left by its last caller']).toBe(2)
})

test('a write that stops waiting for the one that logs out is no longer spared', async () => {
  const chain = (id) => ({ do: 'chain', kind: 0, id, load: 0, through: 'dispatch' })
  const steps = [
    { do: 'call', kind: 0, id: 0 },
    { do: 'on', event: 'abort', then: { do: 'abort', caller: 1 } },
    ...[chain(1), { do: 'finish', load: 0, how: 'data' }, chain(0)],
    { do: 'on', event: 'notify', then: { do: 'announce', type: 'loggedOut' } },
  ]
  const counts = {}
  await runSchedule({ cast: ['save'], loaders: ['obeys'], steps }, { counts })
  expect(counts['flight cancelled by an action']).toBe(2)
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
