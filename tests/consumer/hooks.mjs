import * as toolkit from '@reduxjs/toolkit'
import { createElement } from 'react'
import { renderToString } from 'react-dom/server'
import { Provider } from 'react-redux'
import * as inflight from 'redux-inflight'
import { useRequest } from 'redux-inflight/react'

const { configureStore } = toolkit.default ?? toolkit
const requests = inflight.createRegistry()
const store = configureStore({
  reducer: { inflight: inflight.inflightReducer },
  middleware: (getDefault) =>
    getDefault({ thunk: { extraArgument: { requests } } }).prepend(
      inflight.createInflightMiddleware(requests),
    ),
})
const getName = inflight.createRequest('name', async (id) => `user ${id}`)
const Name = () => useRequest(getName, 1).data

await store.dispatch(getName(1))
console.log(renderToString(createElement(Provider, { store }, createElement(Name))))
