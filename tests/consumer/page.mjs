// A page's script, whose imports are resolved by an import map.
import { configureStore } from '@reduxjs/toolkit'
import { createElement } from 'react'
import { createRoot } from 'react-dom/client'
import { Provider } from 'react-redux'
import * as inflight from 'redux-inflight'
import { useRequest } from 'redux-inflight/react'

const requests = inflight.createRegistry()
const store = configureStore({
  reducer: { inflight: inflight.inflightReducer },
  middleware: (getDefault) =>
    getDefault({ thunk: { extraArgument: { requests } } }).prepend(
      inflight.createInflightMiddleware(requests),
    ),
})
let loads = 0
// The misspelt option earns a warning in development.
const getName = inflight.createRequest('name', async () => `load ${++loads}`, { staletime: 1 })

function Name() {
  const { data } = useRequest(getName, 1)
  return data ? createElement('p', null, data) : null
}

createRoot(globalThis.document.querySelector('main')).render(
  createElement(Provider, { store }, createElement(Name), createElement(Name)),
)
