// Runs in each tab, and gives the tests an app of its own there.
import { configureStore } from '@reduxjs/toolkit'
import * as inflight from 'redux-inflight'
import { acrossTabs } from 'redux-inflight/tabs'
import { acrossTabs as firstRelease } from './firstRelease.js'

export interface Ask {
  key?: string
  scope?: string
  ignoresSignal?: boolean
  isFirstRelease?: boolean
}

export type Settled = { value?: unknown; error?: Record<string, unknown> }

const requests = inflight.createRegistry()
const store = configureStore({
  reducer: { inflight: inflight.inflightReducer },
  middleware: (getDefault) =>
    getDefault({ thunk: { extraArgument: { requests } } }).prepend(
      inflight.createInflightMiddleware(requests),
    ),
})
let lastCall: inflight.CallerPromise<unknown>

async function fetchText(path: string, signal?: AbortSignal): Promise<string> {
  const response = await fetch(`/api/${path}`, { signal, cache: 'no-store' })
  if (response.ok) return response.text()
  throw Object.assign(new RangeError('Refused'), { code: 'E_REFUSED', response })
}

const app = {
  ...inflight,
  acrossTabs,
  store,
  fetchText,
  /** Whether this page has come back from the back/forward cache. */
  wasRestored: false,

  /** Starts a shared flight that makes one request. `finish` may turn its answer into another result. */
  ask(
    { key = 'token', scope = 'ada', ignoresSignal, isFirstRelease }: Ask = {},
    finish = (text: string): unknown => text,
  ) {
    const load = ({ signal }: inflight.LoaderContext) =>
      fetchText('token', ignoresSignal ? undefined : signal).then(finish)
    const policy = isFirstRelease ? firstRelease(scope) : acrossTabs({ scope })
    app.track(requests.run(key, load, { policies: [policy] }))
  },
  track: (call: inflight.CallerPromise<unknown>) => void (lastCall = call),
  abort: () => lastCall.abort(),
  result: () => lastCall,
  settled: () =>
    lastCall.then<Settled, Settled>(
      (value) => ({ value }),
      (error: Error) => ({ error: { ...error, name: error.name, message: error.message } }),
    ),
}

type App = typeof app
declare global {
  var app: App
}
globalThis.app = app
addEventListener('pageshow', ({ persisted }) => (app.wasRestored = persisted))
