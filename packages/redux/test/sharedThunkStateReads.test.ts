import { configureStore, createAction } from '@reduxjs/toolkit'
import { createSharedAsyncThunk } from 'redux-inflight'
import { flush, manualLoader } from '../../core/test/loads.js'
import { forbidLogs } from './stores.js'

const logged = forbidLogs()
const set = createAction('set')
const app = (value) => ({ app: { value } })
const fields = (count, value) =>
  Object.fromEntries(Array.from({ length: count }, (_, index) => [`f${index}`, value]))

/** The paths that the warnings so far have named. */
const named = () => logged.splice(0).map((text) => /, and (\S+) has changed since/.exec(text)[1])

function setUp(initial, read = ({ getState }) => getState().app, onPending = (state) => state) {
  const loader = manualLoader()
  const list = createSharedAsyncThunk('list', (arg, api) => (read(api, arg), loader(arg)))
  const store = configureStore({
    reducer(state = initial, action) {
      if (list.pending.match(action)) return onPending(state, action.meta.arg)
      return set.match(action) ? action.payload : state
    },
    middleware: (getDefault) => getDefault({ immutableCheck: false, serializableCheck: false }),
  })
  return { list, ...store }
}

function joinAcross(before, after, read = undefined) {
  const { list, dispatch } = setUp(before, read)
  for (const action of [list(), set(after), list()]) dispatch(action)
  return named()
}

describe('a join after a change to a field that the run has read', () => {
  test.each([
    ['one id of a list is replaced', [1, 2], [1, 3]],
    ['a list gains an id', [1], [1, 2]],
    ['a list loses an id', [1, 2], [1]],
    ['an empty list is filled', [], [1]],
    ['a record arrives', null, { id: 1 }],
    ['a record is removed', { id: 1 }, null],
    ['one part of a filter changes', { text: 'a', page: 1 }, { text: 'a', page: 2 }],
    ['a list in a filter changes', { ids: [1] }, { ids: [2] }],
  ])('warns if %s', (_, before, after) => {
    expect(joinAcross(app(before), app(after))).toEqual(['state.app.value'])
  })

  test.each([
    ['a list is replaced by an equal one', [1, NaN], [1, NaN]],
    ['a list of records changes', [{ id: 1 }], [{ id: 2 }]],
    ['a list gains its first record', [null], [null, { id: 1 }]],
    ['a list loses its last record', [null, { id: 1 }], [null]],
    ['a date is replaced by an equal one', new Date(1), new Date(1)],
    ['a list becomes a table of the same values', ['a'], { 0: 'a' }],
    ['a table becomes a Map of the same values', { a: 1 }, new Map([['a', 1]])],
  ])('is silent if %s', (_, before, after) => {
    expect(joinAcross(app(before), app(after))).toEqual([])
  })
})

describe('the warning names', () => {
  test.each([
    ['a slice that is a single value', 'en', 'de', 'state.app'],
    ['a slice that is a list', ['a'], ['b'], 'state.app'],
    ['a field of a slice that was cleared', { token: 't' }, null, 'state.app.token'],
    ['a field of a wide slice', fields(100, 1), { ...fields(100, 1), f7: 2 }, 'state.app.f7'],
  ])('%s', (_, before, after, path) => {
    expect(joinAcross({ app: before }, { app: after })).toEqual([path])
  })

  test('the right one of two paths that are spelt alike', () => {
    const page = { size: 10 }
    const readAll = ({ getState }) => ({ ...getState() })
    expect(joinAcross({ page, pagesize: 10 }, { page, pagesize: 20 }, readAll)).toEqual([
      'state.pagesize',
    ])
  })
})

test('a change inside a slice that is one large table gets no warning', () => {
  const table = fields(101, { name: 'Ada' })
  expect(joinAcross({ app: table }, { app: { ...table, f7: { name: 'Bob' } } })).toEqual([])
})

describe('with a call for another argument in between', () => {
  const notePage = (state, page) => ({ app: { ...state.app, page } })

  test("what that call's `pending` has changed gets no warning", () => {
    const { list, dispatch } = setUp({ app: { page: 0 } }, undefined, (state, page) =>
      notePage(state, page * 7),
    )
    for (const page of [1, 2, 1]) dispatch(list(page))
    expect(logged).toEqual([])
  })

  test('what the app had changed before that call gets one', () => {
    const { list, dispatch } = setUp(app('old'))
    for (const action of [list(1), set(app('new')), list(2), list(1)]) dispatch(action)
    expect(named()).toEqual(['state.app.value'])
  })
})

test('a run that reads from a state that it took before the change is warned of', async () => {
  const { list, dispatch } = setUp(app('old'), async ({ getState }) => {
    const state = getState()
    await undefined
    return state.app
  })
  for (const action of [list(), set(app('new'))]) dispatch(action)
  await flush()
  dispatch(list())
  expect(named()).toEqual(['state.app.value'])
})

test('a call whose signal is aborted joins nothing, so it gets no warning', () => {
  const { list, dispatch } = setUp(app('old'))
  const signal = AbortSignal.abort()
  for (const action of [list(), set(app('new')), list(undefined, { signal })]) dispatch(action)
  expect(logged).toEqual([])
})

describe('a run that looks at a field and then dispatches', () => {
  const lookAnd = (action) => (api) => (api.getState().app, api.dispatch(action))
  const thunk = () => {}

  test.each([[null], [undefined], [false], [[]]])('a thunk expects %j to be filled', (value) => {
    expect(joinAcross(app(value), app(['loaded']), lookAnd(thunk))).toEqual([])
  })

  test.each([['a'], [0], [true], [['a']]])('a thunk still depends on %j', (value) => {
    expect(joinAcross(app(value), app(['other']), lookAnd(thunk))).toEqual(['state.app.value'])
  })

  test('an unrelated action still depends on a missing value', () => {
    const read = lookAnd({ type: 'opened' })
    expect(joinAcross(app(null), app('token'), read)).toEqual(['state.app.value'])
  })

  test('an action that changes that field no longer depends on it', () => {
    expect(joinAcross(app('idle'), app('done'), lookAnd(set(app('started'))))).toEqual([])
  })
})

describe("the payload creator's `getState`", () => {
  function stateSeen(state, arg = undefined) {
    let seen
    const { list, dispatch } = setUp(state, ({ getState }) => (seen = getState()))
    dispatch(list(arg))
    return seen
  }

  test('gives a state that can be spread', () => {
    expect({ ...stateSeen({ a: 1, b: { c: 2 } }) }).toEqual({ a: 1, b: { c: 2 } })
  })

  test.each([[3], [['a']], [new Map([['a', 1]])]])('gives a root of %p as it is', (state) => {
    expect(stateSeen(state)).toBe(state)
  })

  test.each([
    ['the argument', (state) => state],
    ['a field of the argument', (state) => ({ page: 1, state })],
  ])('gives the state itself if that is %s', (_, argOf) => {
    const state = app('v')
    expect(stateSeen(state, argOf(state))).toBe(state)
  })
})
