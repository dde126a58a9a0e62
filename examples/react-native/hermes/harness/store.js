import { combineReducers, configureStore, createAction } from '@reduxjs/toolkit'
import { createInflightMiddleware, createRegistry, inflightReducer } from 'redux-inflight'

export const loggedOut = createAction('loggedOut')

/** A store as in the README. `wrap` may wrap its reducer. */
export function createStore(wrap = (reducer) => reducer) {
  const requests = createRegistry()
  const store = configureStore({
    reducer: wrap(combineReducers({ inflight: inflightReducer })),
    middleware: (getDefault) =>
      getDefault({ thunk: { extraArgument: { requests } }, serializableCheck: false }).prepend(
        createInflightMiddleware(requests, { resetOn: loggedOut }),
      ),
  })
  return { ...store, requests, read: (request, arg) => request.select(store.getState(), arg) }
}
