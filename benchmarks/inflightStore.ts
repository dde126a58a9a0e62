import { configureStore } from '@reduxjs/toolkit'
import { createInflightMiddleware, createRegistry, inflightReducer } from 'redux-inflight'

/** The store of the README, with RTK's default middleware and enhancers. */
export function createInflightStore() {
  const requests = createRegistry()
  return configureStore({
    reducer: { inflight: inflightReducer },
    middleware: (getDefault) =>
      getDefault({ thunk: { extraArgument: { requests } } }).prepend(
        createInflightMiddleware(requests),
      ),
  })
}
