// The page of the browser tests. Its query names the storage and the tab.
import { configureStore } from '@reduxjs/toolkit'
import { del, get, set } from 'idb-keyval'
import {
  createInflightMiddleware,
  createMutation,
  createRegistry,
  createRequest,
  inflightReducer,
} from 'redux-inflight'
import { createOutbox } from 'redux-inflight/outbox'

const query = new URLSearchParams(location.search)
const storages = {
  localStorage,
  sessionStorage,
  IndexedDB: { getItem: get, setItem: set, removeItem: del },
}

async function post(text, { idempotencyKey, signal }) {
  const headers = { 'Idempotency-Key': idempotencyKey, 'X-Tab': query.get('tab') }
  const response = await fetch('/notes', { method: 'POST', body: text, headers, signal })
  if (!response.ok) throw Object.assign(new Error('Refused'), { status: response.status })
  return response.json()
}

const successes = []
const getNotes = createRequest('notes', async () => (await fetch('/notes')).json(), {
  staleTime: Infinity,
})
const addNote = createMutation('addNote', post, {
  optimistic: (text) => [
    getNotes.patch(undefined, (notes) => void (notes.includes(text) || notes.push(text))),
  ],
  invalidates: { typePrefix: 'notes' },
  onSuccess: (_, text) => successes.push(text),
})
const addNewer = createMutation('addNewer', post)
const outbox = createOutbox({
  storage: storages[query.get('storage')],
  scope: () => 'ada',
  mutations: query.has('newer') ? [addNote, addNewer] : [addNote],
  maxSize: Infinity,
})

const onStored = new Map()
const noteStored = () => (next) => (action) => {
  if (action.type.endsWith('/pending')) onStored.get(action.meta.arg)?.('stored')
  return next(action)
}
const requests = createRegistry()
const { dispatch, getState } = configureStore({
  reducer: { inflight: inflightReducer },
  middleware: (getDefault) =>
    getDefault({ thunk: { extraArgument: { requests } } })
      .prepend(createInflightMiddleware(requests))
      .concat(noteStored),
})
dispatch(outbox.start())

const outcomes = {}
window.app = {
  outcomes,
  successes,
  /** Resolves once the write is accepted, or to the code of the error if it is not. */
  add: (text) =>
    new Promise((resolve) => {
      onStored.set(text, resolve)
      dispatch((query.has('newer') ? addNewer : addNote)(text)).then(
        (value) => (outcomes[text] = value),
        ({ status, name, code }) => ((outcomes[text] = status ?? name), resolve(code)),
      )
    }),
  load: () => dispatch(getNotes()),
  shown: () => getNotes.select(getState()).data,
  run: (method, id) => dispatch(outbox[method](id)),
}

if (query.has('impatient')) {
  const resume = () => dispatch(outbox.resume())
  dispatch(outbox.subscribe(({ status }) => status === 'retrying' && setTimeout(resume, 10)))
}
addEventListener('pageshow', ({ persisted }) => (window.wasRestored = persisted))
