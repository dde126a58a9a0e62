import { configureStore } from '@reduxjs/toolkit'
import { createInflightMiddleware, createRegistry, inflightReducer } from 'redux-inflight'
import type { InflightState } from 'redux-inflight'
import type { Api } from './api.js'

export interface RootState {
  inflight: InflightState
}

/** The server calls this for each page, and the browser once. Two stores share nothing. */
export function createStore(api: Api, preloadedState?: RootState) {
  const requests = createRegistry()
  const store = configureStore({
    reducer: { inflight: inflightReducer },
    preloadedState,
    middleware: (getDefault) =>
      getDefault({ thunk: { extraArgument: { api, requests } } }).prepend(
        createInflightMiddleware(requests),
      ),
  })
  return { store, requests }
}
