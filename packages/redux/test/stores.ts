import { configureStore } from '@reduxjs/toolkit'
import { applyMiddleware, combineReducers, legacy_createStore } from 'redux'
import { createInflightMiddleware, createRegistry, inflightReducer } from 'redux-inflight'
import * as reduxThunk from 'redux-thunk'

// redux-thunk 2, which comes with RTK 1.9, has it on the default export.
const withExtraArgument = reduxThunk.withExtraArgument ?? reduxThunk.default.withExtraArgument

function build(
  create,
  { reducers, wrap = (root) => root, middleware = [], api, resetOn, preloadedState } = {},
) {
  const requests = createRegistry()
  const actions = []
  const root = wrap(combineReducers({ inflight: inflightReducer, ...reducers }))
  const record = () => (next) => (action) => {
    actions.push(action)
    return next(action)
  }
  const first = createInflightMiddleware(requests, { resetOn })
  const store = create(root, preloadedState, first, { api, requests }, [...middleware, record])
  return {
    ...store,
    requests,
    actions,
    types: () => actions.map(({ type }) => type),
    select: (request, arg) => request.select(store.getState(), arg),
  }
}

/** A `configureStore` store, with RTK's development checks on. */
export const createStore = (options) =>
  build(
    (reducer, preloadedState, first, extraArgument, last) =>
      configureStore({
        reducer,
        preloadedState,
        middleware: (getDefault) =>
          getDefault({
            thunk: { extraArgument },
            // These only warn when the machine is slow.
            immutableCheck: { warnAfter: Infinity },
            serializableCheck: {
              warnAfter: Infinity,
              ignoredActions: ['persist/PERSIST', 'persist/FLUSH'],
            },
          })
            .prepend(first)
            .concat(last),
      }),
    options,
  )

export const createPlainStore = (options) =>
  build(
    (reducer, preloadedState, first, extra, last) =>
      legacy_createStore(
        reducer,
        preloadedState,
        applyMiddleware(first, withExtraArgument(extra), ...last),
      ),
    options,
  )

export const storeKinds = [
  ['configureStore', createStore],
  ['plain Redux', createPlainStore],
]

/** Lets a test swap the whole state, as rehydration does. */
export const replaceable = (root) => (state, action) =>
  action.type === 'replace' ? action.state : root(state, action)

// RTK's development checks time themselves, and a busy machine is enough to trip them.
const SLOW_CHECK = /^\w+StateInvariantMiddleware took \d+ms/

/** Fails each test of the file in which something is logged, unless it clears the returned list. */
export function forbidLogs() {
  const logged = []
  beforeEach(() => {
    logged.length = 0
    for (const level of ['error', 'warn']) {
      jest.spyOn(console, level).mockImplementation((message) => {
        if (typeof message !== 'string' || !SLOW_CHECK.test(message)) logged.push(message)
      })
    }
  })
  afterEach(() => expect(logged).toEqual([]))
  return logged
}
