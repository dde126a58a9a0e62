import { configureStore } from '@reduxjs/toolkit'
import {
  createInflightMiddleware,
  createRegistry,
  createRequest,
  inflightReducer,
} from 'redux-inflight'
import { stateSanitizer } from 'redux-inflight/devtools'
import { requireNatively } from '../../core/test/requireNatively.js'
import { createPlainStore } from '../../redux/test/stores.js'

const { ActionCreators, instrument } = requireNatively('@redux-devtools/instrument')
const getUser = createRequest('user', (id) => ({ id }), { tags: ['users'] })

test('each state in the history of Redux DevTools shows by key, and time travel still works', async () => {
  // The extension builds on this instrumentation, and sanitizes each state that it sends to its panel.
  const requests = createRegistry()
  const store = configureStore({
    reducer: { inflight: inflightReducer, other: () => 'kept' },
    middleware: (getDefault) =>
      getDefault({
        thunk: { extraArgument: { requests } },
        serializableCheck: false,
        immutableCheck: false,
      }).prepend(createInflightMiddleware(requests)),
    enhancers: (getDefault) => getDefault().concat(instrument()),
  })
  const ids = [...Array(40).keys()]
  await Promise.all(ids.map((id) => store.dispatch(getUser(id))))
  store.dispatch(getUser.invalidate(7))
  const history = store.liftedStore
    .getState()
    .computedStates.map(({ state }) => stateSanitizer(state))

  const [before, after] = history.slice(-2)
  expect(history.slice(0, 2).map(({ inflight }) => Object.keys(inflight))).toEqual([
    [],
    ['user(0)'],
  ])
  expect(Object.keys(after.inflight)).toEqual(ids.map(getUser.key).sort())
  expect([after.other, after.inflight['user(7)']]).toEqual([
    'kept',
    {
      isFetching: false,
      data: { id: 7 },
      updatedAt: expect.any(Number),
      tags: ['users'],
      isStale: true,
    },
  ])
  // Its diff view skips what is identical.
  expect(after.inflight['user(8)']).toBe(before.inflight['user(8)'])

  store.liftedStore.dispatch(ActionCreators.jumpToState(1))
  expect(getUser.select(store.getState(), 0).isFetching).toBe(true)
  expect(stateSanitizer(store.getState())).toEqual(history[1])
})

test.each([undefined, 1, {}, { inflight: null }, { inflight: { version: 2, entries: [] } }])(
  'a state of %j stays as it is',
  (state) => expect(stateSanitizer(state)).toBe(state),
)

describe('the table of a state', () => {
  let state
  beforeEach(async () => {
    const store = createPlainStore()
    await store.dispatch(getUser(1))
    state = store.getState()
  })

  test('a row has the state of its request, and only those other fields that are set', () => {
    expect(Object.keys(stateSanitizer(state).inflight['user(1)']).sort()).toEqual([
      'data',
      'error',
      'isFetching',
      'tags',
      'updatedAt',
    ])
  })

  test('it is the same object for as long as the slice is', () => {
    expect(stateSanitizer({ ...state, other: 1 }).inflight).toBe(stateSanitizer(state).inflight)
  })

  test('it has what is left of a damaged slice', () => {
    const entries = [null, 'text', ...state.inflight.entries]
    const damaged = { inflight: { ...state.inflight, entries } }
    expect(stateSanitizer(damaged)).toEqual(stateSanitizer(state))
  })
})
