import { configureStore, type Reducer } from '@reduxjs/toolkit'
import { createInflightMiddleware, createRegistry, inflightReducer } from 'redux-inflight'

/** The store of the README, with RTK's default middleware and enhancers. */
export function createInflightStore(appReducers: Record<string, Reducer> = {}) {
  const requests = createRegistry()
  return configureStore({
    reducer: { ...appReducers, inflight: inflightReducer },
    middleware: (getDefault) =>
      getDefault({ thunk: { extraArgument: { requests } } }).prepend(
        createInflightMiddleware(requests),
      ),
  })
}
