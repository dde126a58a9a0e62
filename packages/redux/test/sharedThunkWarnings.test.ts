import { createAction, createReducer } from '@reduxjs/toolkit'
import { createRequest, createSharedAsyncThunk } from 'redux-inflight'
import { flush, manualLoader } from '../../core/test/loads.js'
import { createRtkStore, manualThunk, setUps } from './sharedThunks.js'
import { createStore, forbidLogs } from './stores.js'

const logged = forbidLogs()
const expectWarning = (pattern) =>
  expect(logged.splice(0)).toEqual([expect.stringMatching(pattern)])

test('an unknown option is named once, with the nearest real one', () => {
  const getUser = manualThunk('user', { shared: false })
  expectWarning(/"user" has no option `shared`.*`share`/)
  getUser(1, { forced: true })
  getUser(2, { forced: true })
  expectWarning(/A call of "user" has no option `forced`.*`force`/)
})

test('`invalidateOn` without the middleware says once what it needs', () => {
  const list = manualThunk('list', { invalidateOn: createAction('saved') })
  const { dispatch } = createRtkStore()
  for (const page of [1, 2]) dispatch(list(page))
  expectWarning(/"list" has `invalidateOn`.*createInflightMiddleware/)
})

describe.each(setUps)('a join after other arguments, %s', (_, create) => {
  async function play({ pending = () => {}, fulfilled = () => {} }, ids, options = undefined) {
    const getUser = manualThunk('user', options)
    const initial = { byId: {}, ids: [], running: 0, current: null, loading: false }
    const users = createReducer(initial, (builder) =>
      builder.addCase(getUser.pending, pending).addCase(getUser.fulfilled, fulfilled),
    )
    const { dispatch } = create({ reducers: { users } })
    for (const id of ids) dispatch(getUser(id))
    for (const { arg, resolve } of getUser.loads) resolve({ id: arg, name: `user ${arg}` })
    await flush()
  }
  const current = { fulfilled: (state, { payload }) => void (state.current = payload) }

  test.each([
    ['one current record', current],
    ['a copy of one', { fulfilled: (state, { payload }) => void (state.current = { ...payload }) }],
    ['the selected id', { pending: (state, { meta }) => void (state.current = meta.arg) }],
    ['the last requestId', { pending: (state, { meta }) => void (state.current = meta.requestId) }],
  ])('warns once if the slice keeps %s', async (_, slice) => {
    await play(slice, [1, 2, 1, 1])
    expectWarning(/"user".*another argument.*share: 'latest'/)
  })

  test.each([
    ['with the fix', [1, 2, 1], { share: 'latest' }],
    ['if the last call is answered last', [1, 2, 1, 2], undefined],
    ['if the join came first', [1, 1, 2], undefined],
  ])('is silent %s', async (_, ids, options) => {
    await play(current, ids, options)
    expect(logged).toEqual([])
  })

  test('is silent if the run began after the other call, whose reply is merely late', async () => {
    const getUser = manualThunk('user')
    const users = createReducer({ current: null }, (builder) =>
      builder.addCase(getUser.fulfilled, current.fulfilled),
    )
    const { dispatch } = create({ reducers: { users } })
    for (const id of [1, 2, 2]) dispatch(getUser(id))
    for (const { arg, resolve } of [...getUser.loads].reverse()) {
      resolve({ id: arg })
      await flush()
    }
    expect(logged).toEqual([])
  })

  test('is silent for a slice by id with a flag and a count', async () => {
    const pending = (state) =>
      void Object.assign(state, { loading: true, running: state.running + 1 })
    const fulfilled = (state, { payload }) => {
      state.byId[payload.id] = payload
      state.ids.unshift(payload.id)
      state.loading = --state.running > 0
    }
    await play({ pending, fulfilled }, [1, 2, 3, 1, 2])
    expect(logged).toEqual([])
  })
})

describe.each(setUps)('a join of a run that has read state, %s', (_, create) => {
  const set = createAction('set')
  const initial = {
    token: 't',
    loading: false,
    isReady: false,
    filter: { text: '' },
    byId: { 1: { name: 'Ada' } },
  }

  function setUp(read, options = undefined) {
    const loader = manualLoader()
    const list = createSharedAsyncThunk(
      'list',
      (arg, api) => (read(api, arg), loader(arg)),
      options,
    )
    const app = createReducer(initial, (builder) =>
      builder
        .addCase(set, (state, { payload }) => ({ ...state, ...payload }))
        .addCase(list.pending, (state) => void (state.loading = true))
        .addCase(list.fulfilled, (state) => ({ ...state, loading: false })),
    )
    const store = create({ reducers: { app, actionCount: (count = 0) => count + 1 } })
    return { list, loads: loader.loads, ...store }
  }

  test.each([
    ['token', { token: 'other' }],
    ['filter', { filter: { text: 'a' } }],
  ])('warns once, and names the %s that has changed', (field, change) => {
    const { list, dispatch } = setUp(({ getState }) => getState().app[field])
    for (const action of [list(), set(change), list(), list()]) dispatch(action)
    expectWarning(new RegExp(`"list".*state\\.app\\.${field}.*force: true.*share: false`))
  })

  test.each([
    ['other slices, or a loading flag, change', 'token', [{ loading: 'again' }]],
    ['the value has changed back', 'token', [{ token: 'other' }, { token: 't' }]],
    ['the value is replaced by an equal one', 'filter', [{ filter: { text: '' } }]],
    ['a table gains a record', 'byId', [{ byId: { ...initial.byId, 2: { name: 'Bob' } } }]],
  ])('is silent if %s', (_, field, changes) => {
    const { list, loads, dispatch } = setUp(({ getState }) => getState().app[field])
    for (const action of [list(), ...changes.map(set), list()]) dispatch(action)
    expect([loads.length, logged]).toEqual([1, []])
  })

  test("is silent if the thunk's own actions made the change", async () => {
    const { list, loads, dispatch } = setUp(({ getState }) => ({ ...getState().app }))
    for (const page of [1, 2]) dispatch(list(page))
    loads[0].resolve()
    await flush()
    dispatch(list(2))
    expect([loads.length, logged]).toEqual([2, []])
  })

  test('is silent if the run had what it missed loaded', async () => {
    const prepare = (dispatch) => Promise.resolve().then(() => dispatch(set({ isReady: true })))
    const { list, loads, dispatch } = setUp(
      (api) => api.getState().app.isReady || api.dispatch(prepare),
    )
    dispatch(list())
    await flush()
    dispatch(list())
    expect([loads.length, logged]).toEqual([1, []])
  })

  test('is silent for a forced call', () => {
    const { list, dispatch } = setUp(({ getState }) => getState().app.token)
    for (const action of [list(), set({ token: 'other' }), list(undefined, { force: true })])
      dispatch(action)
    expect(logged).toEqual([])
  })

  test('the run can clone and compare the state that it is given', () => {
    const seen = []
    const { list, dispatch, getState } = setUp(({ getState }) => seen.push(getState(), getState()))
    dispatch(list())
    const [state, again] = seen
    expect(again).toBe(state)
    expect(structuredClone(state.app)).toEqual(getState().app)
    expect(state.app).toBe(getState().app)
  })

  test('in production the run gets the state itself, and nothing is said', () => {
    jest.replaceProperty(process, 'env', { ...process.env, NODE_ENV: 'production' })
    const seen = []
    const { list, dispatch, getState } = setUp((api) => seen.push(api.getState()))
    dispatch(list())
    expect(seen[0]).toBe(getState())
    for (const action of [set({ token: `not ${seen[0].app.token}` }), list()]) dispatch(action)
    expect(logged).toEqual([])
  })
})

test("a test's own `getState` is the one that is asked, and no more often than by RTK", async () => {
  const read = createSharedAsyncThunk('read', (_, { getState }) => getState().count)
  const dispatch = jest.fn()
  const mock = jest.fn().mockReturnValueOnce({ count: 3 })
  const getStates = [() => ({ count: 1 }), () => ({ count: 2 }), mock]
  const counts = []
  for (const getState of getStates) counts.push(await read()(dispatch, getState).unwrap())
  counts.push(await read()(jest.fn(), mock.mockReturnValueOnce({ count: 4 })).unwrap())
  expect(counts).toEqual([1, 2, 3, 4])
})

test("a payload creator may run a request's thunk by hand, with its own `getState`", async () => {
  const getUser = createRequest('user', () => 'Ada')
  const page = createSharedAsyncThunk('page', (_, { dispatch, getState, extra }) =>
    getUser()(dispatch, getState, extra),
  )
  expect(await createStore().dispatch(page()).unwrap()).toBe('Ada')
})
