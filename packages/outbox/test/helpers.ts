import { createOutbox } from 'redux-inflight/outbox'
import { createStore } from '../../redux/test/stores.js'
import { createStorage, KEY, openApp, tick } from './app.js'

/** A write as an earlier page has stored it. Its id is its text. */
export const record = (text, more = {}) => ({
  id: text,
  typePrefix: 'addTodo',
  arg: { id: `draft-${text}`, text },
  createdAt: 1,
  origin: 'closed-tab',
  retries: 0,
  state: 'waiting',
  ...more,
})

export function storageWith(writes, more = {}) {
  const storage = createStorage()
  storage.items.set(KEY, JSON.stringify({ version: 1, revision: 1, writes, ids: [], ...more }))
  return storage
}

export const storedIn = ({ storage }) => JSON.parse(storage.items.get(KEY))

/** Holds the next `getItem` or `setItem` until `answer` carries it out, or `fail` rejects it. */
export function holdNext(storage, method) {
  const held = {}
  const { items } = storage
  jest.spyOn(storage, method).mockImplementationOnce(
    (key, text) =>
      new Promise((resolve, reject) => {
        held.apply = () => (method === 'getItem' ? items.get(key) : items.set(key, text))
        held.answer = () => (resolve(held.apply()), tick())
        held.fail = (error) => (reject(error), tick())
      }),
  )
  return held
}

/** An app that has loaded its list, and has a write waiting for each of `texts`. */
export async function offlineWith(texts, options) {
  const app = await openApp({ isOnline: false, ...options })
  await app.load()
  for (const text of texts) app.add(text)
  await tick()
  return app
}

/** A store with an outbox of these mutations, which is not started. */
export function storeWith(mutations, options) {
  const storage = options?.storage ?? createStorage()
  const outbox = createOutbox({ storage, scope: () => 'ada', mutations, ...options })
  const store = createStore()
  const start = () => (store.dispatch(outbox.start()), tick())
  return { ...store, store, storage, outbox, start, state: () => store.dispatch(outbox.read()) }
}

/** Whether asking for a result that has been loaded loads it again. */
export function isStale({ store }, request, arg) {
  store.dispatch(request(arg))
  return store.select(request, arg).isFetching
}

/** The steps, such as `pending`, that the store has dispatched for `addTodo`. */
export const stepsOf = ({ store }) =>
  store.types().flatMap((type) => type.match(/(?<=^addTodo\/).+/) ?? [])

export const inProduction = () =>
  jest.replaceProperty(process, 'env', { ...process.env, NODE_ENV: 'production' })
