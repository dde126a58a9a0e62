import { configureStore } from '@reduxjs/toolkit'
import { StrictMode, Suspense, useEffect, useState } from 'react'
import { Provider, useDispatch } from 'react-redux'
import {
  createInflightMiddleware,
  createRegistry,
  createRequest,
  inflightReducer,
  invalidateRequests,
  resetRequests,
} from 'redux-inflight'
import { StreamedRequests, useRequest, useSuspenseRequest } from 'redux-inflight/react'

const getItem = createRequest('item', (id, { extra }) => extra.load(id), { tags: ['items'] })
const getLoud = createRequest('loud', async (id, { dispatch }) => `${await dispatch(getItem(id))}!`)

export function createStore(load) {
  const requests = createRegistry()
  return configureStore({
    reducer: { inflight: inflightReducer },
    middleware: (getDefault) =>
      getDefault({
        thunk: { extraArgument: { requests, load } },
        // They warn when the machine is slow.
        immutableCheck: false,
        serializableCheck: false,
      }).prepend(createInflightMiddleware(requests)),
  })
}

function Text({ name, children }) {
  useEffect(() => document.getElementById(name).setAttribute('data-hydrated', ''), [name])
  return <p id={name}>{children}</p>
}

const Chain = ({ id }) => <Text name={id}>{useSuspenseRequest(getLoud, id).data}</Text>
const Plain = ({ name }) => <Text name={name}>{useRequest(getItem, 'plain').data ?? '…'}</Text>

function Shell() {
  const dispatch = useDispatch()
  const [isIn, setIn] = useState(true)
  const logOut = () => {
    setIn(false)
    dispatch(resetRequests())
  }
  return (
    <>
      {isIn && <Chain id="shell" />}
      <button onClick={() => dispatch(invalidateRequests({ tags: ['items'] }))}>Refresh</button>
      <button onClick={logOut}>Log out</button>
    </>
  )
}

/** `shell` holds the first HTML back, `late` streams in, and `plain` loads in the browser. */
export function App({ store, isDocument }) {
  const app = (
    <StrictMode>
      <Provider store={store}>
        <StreamedRequests>
          <main>
            <Plain name="plain" />
            <Shell />
            <Suspense fallback={<p id="fallback">Loading</p>}>
              <Chain id="late" />
              <Plain name="latePlain" />
            </Suspense>
          </main>
        </StreamedRequests>
      </Provider>
    </StrictMode>
  )
  if (!isDocument) return app
  return (
    <html>
      <head>
        <meta charSet="utf-8" />
        <link rel="icon" href="data:," />
      </head>
      <body>{app}</body>
    </html>
  )
}
