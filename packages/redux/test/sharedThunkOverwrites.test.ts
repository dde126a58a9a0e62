import { createSharedAsyncThunk } from 'redux-inflight'
import { flush, manualLoader } from '../../core/test/loads.js'
import { createPlainStore, forbidLogs } from './stores.js'

const logged = forbidLogs()
const warning = expect.stringContaining('began before a call with another argument')
const ada = { name: 'Ada' }
const bob = { name: 'Bob' }

/** Calls with two arguments and then the first again, and answers both runs in order. */
async function play({ initial = {}, args = [1, 2], replies = [ada, bob], ...handlers }) {
  const loader = manualLoader()
  const getUser = createSharedAsyncThunk('user', loader)
  const users = (state = initial, { payload, meta }) => ({
    ...state,
    ...handlers[meta?.requestStatus]?.({ state, payload, arg: meta.arg }),
  })
  const { dispatch } = createPlainStore({ reducers: { users } })
  const calls = [...args, args[0]].map((arg) => dispatch(getUser(arg)))
  loader.loads.forEach(({ resolve }, index) => resolve(replies[index]))
  await flush()
  const statuses = (await Promise.all(calls)).map(({ meta }) => meta.requestStatus)
  return { statuses, warnings: logged.splice(0) }
}

const statuses = ['fulfilled', 'fulfilled', 'fulfilled']
const keepArg = ({ arg }) => ({ current: arg })
const keepById = ({ state, payload, arg }) => ({ byId: { ...state.byId, [arg]: payload } })

test.each([
  ['one field of the last result', { fulfilled: ({ payload }) => ({ title: payload.name }) }],
  [
    'one field of the last argument',
    { args: [{ id: 'a' }, { id: 'b' }], pending: ({ arg }) => ({ current: arg.id }) },
  ],
  [
    'the last result, which is null',
    { replies: [ada, null], fulfilled: ({ payload }) => ({ current: payload }) },
  ],
  [
    'the last result deep inside',
    { fulfilled: ({ payload }) => ({ a: { b: { c: { d: { current: payload } } } } }) },
  ],
  ['an offset that goes up in tens', { initial: { current: 0 }, args: [10, 20], pending: keepArg }],
  ['an id that starts as -1', { initial: { current: -1 }, pending: keepArg }],
])('a join across another argument is warned of if the slice keeps %s', async (_, slice) => {
  expect(await play(slice)).toEqual({ statuses, warnings: [warning] })
})

test.each([
  ['has a place ready for each id', { initial: { byId: { 1: 0, 2: 0 } }, fulfilled: keepById }],
  [
    'is kept by id, and the first result is null',
    { initial: { byId: { 1: null, 2: null } }, replies: [null, bob], fulfilled: keepById },
  ],
  [
    'has a flag that happens to follow a field of the results',
    {
      replies: [{ isAdmin: true }, { isAdmin: false }],
      fulfilled: ({ arg }) => ({ isWaiting: arg === 1 }),
    },
  ],
  [
    'keeps an id only while there is just one',
    { pending: ({ state, arg }) => ({ only: state.only ? null : arg }) },
  ],
  [
    'keeps a record only while there is just one',
    { pending: ({ state, arg }) => ({ only: state.only ? null : { id: arg } }) },
  ],
  [
    'has a circle in it',
    {
      fulfilled() {
        const node = {}
        return { node: Object.assign(node, { self: node }) }
      },
    },
  ],
])('it is not if the slice %s', async (_, slice) => {
  expect(await play(slice)).toEqual({ statuses, warnings: [] })
})

test('it is not if the slice only notes which argument failed last', async () => {
  const failure = { then: (_, reject) => reject(new Error('down')) }
  expect(await play({ replies: [failure, failure], rejected: keepArg })).toEqual({
    statuses: ['rejected', 'rejected', 'rejected'],
    warnings: [],
  })
})
