import { configureStore } from '@reduxjs/toolkit'
import {
  createInflightMiddleware,
  createRegistry,
  createRequest,
  inflightReducer,
} from 'redux-inflight'
import type { Contender } from '../contender.js'

export const reduxInflight: Contender = (load) => {
  const requests = createRegistry()
  const store = configureStore({
    reducer: { inflight: inflightReducer },
    middleware: (getDefault) =>
      getDefault({ thunk: { extraArgument: { requests } } }).prepend(
        createInflightMiddleware(requests),
      ),
  })
  const getItem = createRequest('item', (id: number) => load(id))

  return {
    get: (id) => store.dispatch(getItem(id)),
    read: (id) => getItem.select(store.getState(), id).data,
  }
}
