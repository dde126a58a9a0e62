import { createAction } from '@reduxjs/toolkit'
import type { Action } from '@reduxjs/toolkit'
import { check } from '../../core/src/checks.js'
import { checkFilter } from '../../core/src/filter.js'
import type { Filter, Target } from '../../core/src/filter.js'

function withFilter(filter?: Filter) {
  checkFilter(filter)
  return { payload: filter }
}

/** Aborts the matching flights at once, for every caller. Their entries keep their data. */
export const cancelRequests = /* @__PURE__ */ createAction('inflight/cancel', withFilter)

/** Cancels the matching flights and drops their entries. Mounted hooks load again. */
export const resetRequests = /* @__PURE__ */ createAction('inflight/reset', withFilter)

/** The message of the `AbortError` that callers get from a reset. */
export const RESET = 'The request was reset'

/** Has the reducer repair a slice that came from elsewhere, given the flights that really run. */
export const restored = /* @__PURE__ */ createAction<Target[], 'inflight/restore'>(
  'inflight/restore',
)

/** Travels in `meta.inflight`, and tells the reducer which entry an action is about. */
export interface Write extends Target {
  updatedAt?: number
}

/** Any action, with the fields that this library's own actions may have. */
export interface InflightAction extends Action {
  payload?: unknown
  error?: unknown
  meta?: { inflight?: Write; requestStatus?: string; aborted?: boolean }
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
