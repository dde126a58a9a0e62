import { configureStore, createAction } from '@reduxjs/toolkit'
import { StrictMode, Suspense } from 'react'
import { createRoot } from 'react-dom/client'
import { Provider } from 'react-redux'
import * as inflight from 'redux-inflight'
import { createDuplicateFinder, Inspector, mountInspector } from 'redux-inflight/devtools'
import { createOutbox } from 'redux-inflight/outbox'
import { useRequest, useStream, useSuspenseRequest } from 'redux-inflight/react'

const { createRequest, createMutation, createStream } = inflight

/** The loads that wait for the test, by key. */
const held = new Map()
const load = (_, { key }) => new Promise((resolve, reject) => held.set(key, { resolve, reject }))

const saved = createAction('profile/saved')
const getUser = createRequest('user', load, { tags: ['people'], invalidateOn: saved })
const getPosts = createRequest('posts', load)
const getFeed = createRequest('feed', async (id, { dispatch }) => {
  await dispatch(getUser(id))
  return dispatch(getPosts(id))
})
const getRow = createRequest('row', (id) => id)
const rename = createMutation('rename', load, { invalidates: { tags: ['people'] } })
const getChat = createStream(
  'chat',
  async function* (room, context) {
    for (;;) yield await load(room, context)
  },
  { initial: [], reduce: (lines, line) => [...lines, line], reconnect: { delay: 1e6 } },
)

const requests = inflight.createRegistry()
const store = configureStore({
  reducer: { inflight: inflight.inflightReducer },
  middleware: (getDefault) =>
    getDefault({
      thunk: { extraArgument: { requests } },
      immutableCheck: false,
      serializableCheck: false,
    }).prepend(inflight.createInflightMiddleware(requests)),
})

const User = ({ id, ...options }) => useRequest(getUser, id, options).status
const Feed = ({ id }) => useRequest(getFeed, id).status
const Chat = ({ id }) => useStream(getChat, id).connection
const Suspended = ({ id }) => useSuspenseRequest(getPosts, id).status
const COMPONENTS = { user: User, feed: Feed, chat: Chat, suspended: Suspended }
const root = createRoot(document.getElementById('root'))

/** Renders a component for each `[name, props]`, beside the inspector. */
function show(parts = [], props = { defaultOpen: true }) {
  root.render(
    <StrictMode>
      <Provider store={store}>
        {parts.map(([name, own], index) => {
          const Part = COMPONENTS[name]
          return (
            <Suspense key={index}>
              <Part {...own} />
            </Suspense>
          )
        })}
        <Inspector {...props} />
      </Provider>
    </StrictMode>,
  )
}

function startOutbox() {
  const note = createMutation('note', (arg) => load(arg, { key: 'note' }))
  store.dispatch(
    createOutbox({ storage: localStorage, scope: () => 'me', mutations: [note] }).start(),
  )
  return note
}

globalThis.app = {
  ...{ store, held, show, saved, startOutbox, mountInspector, createDuplicateFinder },
  ...{ getUser, getPosts, getFeed, getRow, getChat, rename },
}
