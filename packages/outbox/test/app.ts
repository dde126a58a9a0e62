import { createMutation, createRequest } from 'redux-inflight'
import { createOutbox, withServerIds } from 'redux-inflight/outbox'
import { createStore } from '../../redux/test/stores.js'

export const KEY = 'redux-inflight:outbox:ada'

export const tick = (ms = 0) => jest.advanceTimersByTimeAsync(ms)
export const httpError = (status, more = {}) =>
  Object.assign(new Error(`HTTP ${status}`), { status, ...more })
export const never = () => new Promise(() => {})

export function withFakeTimers() {
  beforeEach(() => jest.useFakeTimers())
  afterEach(() => jest.useRealTimers())
}

/** What a promise has come to so far. */
export function watch(promise) {
  const seen = {}
  promise.then(
    (value) => (seen.value = value),
    (error) => (seen.error = error),
  )
  return seen
}

export function createStorage({ isAsync = true } = {}) {
  const items = new Map()
  const run = (work) => (isAsync ? Promise.resolve().then(work) : work())
  const storage = {
    items,
    quota: Infinity,
    getItem: (key) => run(() => items.get(key) ?? null),
    setItem: (key, text) =>
      run(() => {
        if (text.length > storage.quota) throw new Error('The quota has been exceeded')
        items.set(key, text)
      }),
    removeItem: (key) => run(() => items.delete(key)),
  }
  return storage
}

/** Honours idempotency keys. Each of `script` takes over one write, and is given its `apply`. */
export function createBackend() {
  const replies = new Map()
  const backend = {
    todos: [],
    attempts: [],
    script: [],
    texts: () => backend.todos.map(({ text }) => text),
    sent: () => backend.attempts.map(({ arg }) => arg.text),
    list: async () => backend.todos.map((todo) => ({ ...todo })),
    /** Holds the next write until `reply` is called. `apply` carries it out before that. */
    hold() {
      const held = {}
      backend.script.push((apply) => {
        held.apply = apply
        return new Promise((resolve) => (held.reply = () => resolve(apply())))
      })
      return held
    },
    fail: (...errors) => backend.script.push(...errors.map((error) => () => Promise.reject(error))),
    async write(arg, { idempotencyKey: key, signal }, change) {
      backend.attempts.push({ arg, key, signal })
      function apply() {
        if (!replies.has(key)) replies.set(key, { ...change() })
        return replies.get(key)
      }
      return (backend.script.shift() ?? apply)(apply)
    },
    add: (draft, context) =>
      backend.write(draft, context, () => {
        backend.todos.push({ id: backend.todos.length + 1, draftId: draft.id, text: draft.text })
        return backend.todos.at(-1)
      }),
    edit: (edit, context) =>
      backend.write(edit, context, () => {
        const todo = backend.todos.find(({ id }) => id === edit.id)
        if (!todo) throw httpError(404)
        return Object.assign(todo, edit)
      }),
  }
  return backend
}

function createSwitch(isOn) {
  const listeners = new Set()
  return {
    isActive: () => isOn,
    subscribe: (listener) => (listeners.add(listener), () => listeners.delete(listener)),
    set(value) {
      isOn = value
      listeners.forEach((listener) => listener())
      return tick()
    },
  }
}

/** One page of an app. `reload` abandons it without a word, and opens another. */
export async function openApp(given = {}) {
  const { backend = createBackend(), storage = createStorage(), ...rest } = given
  const { isOnline = true, isStarted = true, user = 'ada', addOptions, resetOn, ...options } = rest
  const getTodos = createRequest('todos', () => backend.list())
  const put = (row, draftId) =>
    getTodos.patch(undefined, (todos) => {
      if (!todos.some((todo) => todo.draftId === draftId)) todos.push({ ...row, draftId })
    })
  const addTodo = createMutation('addTodo', backend.add, {
    optimistic: (draft) => [put(draft, draft.id)],
    updates: (saved, draft) => [put(saved, draft.id)],
    ...addOptions,
  })
  const editTodo = createMutation('editTodo', backend.edit, {
    optimistic: ({ id, text }) => [
      getTodos.patch(undefined, (todos) => void (todos.find((todo) => todo.id === id).text = text)),
    ],
  })

  let isGone = false
  const whileHere =
    (method) =>
    (...args) =>
      isGone ? never() : storage[method](...args)
  const online = createSwitch(isOnline)
  const outbox = createOutbox({
    storage: Object.fromEntries(
      ['getItem', 'setItem', 'removeItem'].map((method) => [method, whileHere(method)]),
    ),
    scope: (state) => state.user,
    mutations: [withServerIds(addTodo, (saved, draft) => [[draft.id, saved.id]]), editTodo],
    online,
    ...options,
  })
  const store = createStore({
    resetOn,
    reducers: { user: (name = user, action) => (action.type === 'user' ? action.name : name) },
  })
  const { dispatch } = store
  if (isStarted) dispatch(outbox.start())
  await tick()

  const app = {
    ...{ store, dispatch, outbox, backend, storage, online, getTodos, addTodo, editTodo },
    add: (text, call) => dispatch(addTodo({ id: `draft-${text}`, text }, call)),
    edit: (id, text) => dispatch(editTodo({ id, text })),
    load: () => dispatch(getTodos(undefined, { force: true })),
    signIn: (name) => (dispatch({ type: 'user', name }), tick()),
    state: () => dispatch(outbox.read()),
    waiting: () => app.state().waiting.map(({ arg }) => arg.text),
    shown: () => store.select(getTodos).data?.map(({ text }) => text),
    /** Every distinct list that the store shows from now on. */
    film() {
      const frames = new Set([app.shown().join()])
      store.subscribe(() => frames.add(app.shown().join()))
      return frames
    },
    reload(changes) {
      isGone = true
      void online.set(false)
      return openApp({ ...given, backend, storage, isOnline: true, isStarted: true, ...changes })
    },
  }
  return app
}
