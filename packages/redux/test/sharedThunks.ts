import { configureStore } from '@reduxjs/toolkit'
import { createSharedAsyncThunk } from 'redux-inflight'
import { manualLoader } from '../../core/test/loads.js'
import { createStore } from './stores.js'

/** A store as an app has it before it knows of this library. */
export function createRtkStore({ reducers } = {}) {
  const actions = []
  const record = () => (next) => (action) => (actions.push(action), next(action))
  const store = configureStore({
    reducer: { other: () => null, ...reducers },
    middleware: (getDefault) =>
      getDefault({
        immutableCheck: { warnAfter: Infinity },
        serializableCheck: { warnAfter: Infinity },
      }).concat(record),
  })
  return { ...store, actions, types: () => actions.map(({ type }) => type) }
}

/** A thunk whose runs the test settles by hand. */
export function manualThunk(typePrefix = 'user', options = undefined) {
  const loader = manualLoader()
  return Object.assign(createSharedAsyncThunk(typePrefix, loader, options), { loads: loader.loads })
}

export const setUps = [
  ['with no set-up', createRtkStore],
  ['with the middleware', createStore],
]
