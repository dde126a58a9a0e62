// Schedules that only the long run finds. Each throws if the store and the model differ.
import { runSchedule } from './runSchedule.js'

const call = (kind, id) => ({ do: 'call', kind, id })
const chain = (kind, id, load = 0) => ({ do: 'chain', kind, id, load, through: 'dispatch' })
const on = (event, then) => ({ do: 'on', event, then })
const abort = (caller) => ({ do: 'abort', caller })
const reset = (by) => ({ do: 'reset', kind: 0, id: 0, by })
const finish = { do: 'finish', load: 0, how: 'data' }
const logOut = { do: 'announce', type: 'loggedOut' }
const tick = { do: 'tick' }

async function countsOf(cast, steps) {
  const counts = {}
  await runSchedule({ cast, loaders: ['obeys'], steps }, { counts })
  return counts
}

// The write has not ended when the subscriber calls, so the key still has its old source. The write's
// unknown outcome then invalidates that source, and the key loads once more.
test('a key that is asked for in the middle of a reset follows the model', async () => {
  const loads = [call(0, 0), chain(1, 1), call(1, 0), chain(1, 0, 1)]
  const counts = await countsOf(
    ['post'],
    [...loads, on('notify', call(1, 1)), reset('all'), call(1, 1)],
  )
  expect(counts['flight behind another']).toBe(1)
})

test('a cache hit from a step that is over takes the lane from its former chain', async () => {
  const cache = { do: 'setData', kind: 0, id: 1 }
  const steps = [cache, call(0, 0), chain(1, 0), finish, tick, { ...chain(0, 1), evenIfOver: true }]
  const counts = await countsOf(['latest', 'plain'], steps)
  expect(counts['flight that lost its lane']).toBe(1)
})

test('a write that logs out patches nothing, so its unknown outcome outdates nothing', async () => {
  const steps = [on('notify', logOut), call(0, 0), call(1, 0), abort(1), tick, call(1, 0)]
  const counts = await countsOf(['save'], steps)
  expect(counts).toMatchObject({ 'write with an unknown outcome': 1, join: 1 })
})

test('a reset that a cancelled write causes spares its step, which ends when it is left', async () => {
  const steps = [call(0, 0), abort(0), chain(0, 2), on('notify', reset('key'))]
  const counts = await countsOf(['save'], steps)
  expect(counts['flight left by its last caller']).toBe(2)
})

test('a write that stops waiting for the one that logs out is no longer spared', async () => {
  const writes = [call(0, 0), on('abort', abort(1)), chain(0, 1), finish, chain(0, 0)]
  const counts = await countsOf(['save'], [...writes, on('notify', logOut)])
  expect(counts['flight cancelled by an action']).toBe(2)
})
