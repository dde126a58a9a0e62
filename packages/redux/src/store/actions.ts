import { createAction, SHOULD_AUTOBATCH } from '@reduxjs/toolkit'
import type { Action } from '@reduxjs/toolkit'
import type { Filter } from '../../../core/src/index.js'
import { checkFilter } from '../../../core/src/internal.js'
import type { Target } from '../../../core/src/internal.js'
import type { Entry } from '../slice/entries.js'

function withFilter(filter?: Filter) {
  checkFilter(filter)
  return { payload: filter }
}

/** Aborts the matching flights at once, for every caller. Their entries keep their data. */
export const cancelRequests = /* @__PURE__ */ createAction('inflight/cancel', withFilter)

/** Cancels the matching flights and drops their entries. Mounted hooks load again. */
export const resetRequests = /* @__PURE__ */ createAction('inflight/reset', withFilter)

/**
 * Marks the matching results stale, and every result whose loader used one of them. Data stays.
 * Mounted hooks load again; other keys do when they are next asked for.
 */
export const invalidateRequests = /* @__PURE__ */ createAction('inflight/invalidate', withFilter)

/** Drops the entries that `gcTime` or `maxEntries` no longer allows. */
export const evicted = /* @__PURE__ */ createAction(
  'inflight/evict',
  (keys: string[], origin: string) => ({
    payload: keys,
    meta: { origin, [SHOULD_AUTOBATCH]: true },
  }),
)

/** Has the reducer repair a slice that came from elsewhere, given the flights that really run. */
export const repairSlice = /* @__PURE__ */ createAction(
  'inflight/restore',
  (running: Target[], origin: string) => ({ payload: running, meta: { origin } }),
)

/** Shows an entry's data under the optimistic patches that it has now. */
export const patched = /* @__PURE__ */ createAction(
  'inflight/patch',
  (inflight: EntryChange, origin: string) => ({ payload: undefined, meta: { inflight, origin } }),
)

export const SET_DATA = 'inflight/setData'

/** A request's `gcTime` and `maxEntries`. */
export interface Limits {
  typePrefix: string
  gcTime?: number
  maxEntries?: number
}

/** Travels in `meta.inflight`, and tells the reducer how an action changes which entry. */
export interface EntryChange extends Target {
  uses?: string[]
  isStale?: boolean
  /** Set when the payload is new data. */
  updatedAt?: number
  /** Set when it comes from a server's snapshot: how old it was there. */
  age?: number
  /** Set when that data is the stored data with more added, such as a page. */
  isExtension?: boolean
  /** Set when it was built from the stored data, and so shares its structure already. */
  isFolded?: boolean
  /** Set when it is the result of another store's flight. */
  isForeign?: boolean
  /** The data to show in place of the payload, when there are optimistic patches. */
  view?: Pick<Entry, 'server'> & { data: unknown }
  limits?: Limits
}

/**
 * An action may bring the code that handles it, under this key. It then goes no further, and an app
 * that never makes such an action carries none of that code.
 */
export const HANDLER = /* @__PURE__ */ Symbol.for('redux-inflight/handler')

/** Any action, with the fields that this library's own actions may have. */
export interface InflightAction extends Action {
  payload?: unknown
  error?: unknown
  meta?: {
    inflight?: EntryChange
    /** All that an invalidation or a filtered reset reaches. The middleware adds it. */
    keys?: string[]
    /** The id of the store that made the action, where no `requestId` says so. */
    origin?: string
    requestId?: string
    requestStatus?: string
    aborted?: boolean
    /** Set when a call that the store answered is announced. Nothing has changed. */
    isHit?: boolean
  }
}

/** The filter of a cancel, reset or invalidate action. It may be hand-written, so it is checked. */
export function filterOf({ payload }: InflightAction): Filter | undefined {
  checkFilter(payload)
  // An empty filter matches everything too.
  return Object.keys(payload ?? {}).length ? (payload as Filter) : undefined
}

/** Tells the reducer which entries an action reaches. */
export function withKeys(action: InflightAction, keys: string[]): InflightAction {
  return { ...action, meta: { ...action.meta, keys } }
}

export function isOwnAction(action: InflightAction): boolean {
  return !!action.meta?.inflight || action.type.startsWith('inflight/')
}

/** The actions that say themselves what they stop. Neither `resetOn` nor `cancelOn` adds to that. */
export const CONTROL_ACTIONS = /^inflight\/(cancel|reset|invalidate|evict)$/
