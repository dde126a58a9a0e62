import { createAction, SHOULD_AUTOBATCH } from '@reduxjs/toolkit'
import type { Action } from '@reduxjs/toolkit'
import { check } from '../../core/src/checks.js'
import { checkFilter } from '../../core/src/filter.js'
import type { Filter, Target } from '../../core/src/filter.js'
import type { Entry } from './entries.js'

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
export const restored = /* @__PURE__ */ createAction(
  'inflight/restore',
  (running: Target[], origin: string) => ({ payload: running, meta: { origin } }),
)

/** Shows an entry's data under the optimistic patches that it has now. */
export const patched = /* @__PURE__ */ createAction(
  'inflight/patch',
  (inflight: Write, origin: string) => ({ payload: undefined, meta: { inflight, origin } }),
)

export const SET_DATA = 'inflight/setData'

/** A request's `gcTime` and `maxEntries`. */
export interface Limits {
  typePrefix: string
  gcTime?: number
  maxEntries?: number
}

/** Travels in `meta.inflight`, and tells the reducer how an action changes which entry. */
export interface Write extends Target {
  uses?: string[]
  isStale?: boolean
  /** Set when the payload is new data. */
  updatedAt?: number
  /** Set when that data is the stored data with more added, such as a page. */
  isExtension?: boolean
  /** Set when it is the result of another store's flight. */
  isForeign?: boolean
  /** The data to show in place of the payload, when there are optimistic patches. */
  view?: Pick<Entry, 'server'> & { data: unknown }
  limits?: Limits
}

/** Any action, with the fields that this library's own actions may have. */
export interface InflightAction extends Action {
  payload?: unknown
  error?: unknown
  meta?: {
    inflight?: Write
    /** All that an invalidation reaches. The middleware adds it. */
    keys?: string[]
    /** The id of the store that made the action, where no `requestId` says so. */
    origin?: string
    requestId?: string
    requestStatus?: string
    aborted?: boolean
  }
}

export function isOwnAction(action: InflightAction): boolean {
  return !!action.meta?.inflight || action.type.startsWith('inflight/')
}

/** An action creator, or a predicate such as `isAnyOf(a, b)`. */
export type ActionMatcher = { match: (action: Action) => boolean } | ((action: Action) => boolean)

export function isMatch(matcher: ActionMatcher | undefined, action: Action): boolean {
  // An action creator is a function too, and calling it would match everything.
  return !!matcher && ('match' in matcher ? matcher.match(action) : matcher(action))
}

export function checkMatcher(name: string, matcher: ActionMatcher | undefined): void {
  // A string has a `match` too, and an action type is an easy thing to pass by mistake.
  const test = typeof matcher === 'object' ? matcher?.match : matcher
  check(!matcher || typeof test === 'function', name, 'an action creator or a predicate', matcher)
}
