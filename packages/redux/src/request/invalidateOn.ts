import type { Action } from '@reduxjs/toolkit'
import { defineFeature, findFlights } from '../../../core/src/internal.js'
import { findEntries } from '../slice/findEntries.js'
import { invalidateRequests, SET_DATA } from '../store/actions.js'
import type { InflightAction } from '../store/actions.js'
import type { Link } from '../store/link.js'
import { checkMatcher, isMatch } from '../store/matcher.js'
import type { ActionMatcher } from '../store/matcher.js'
import type { StoreJob } from '../store/types.js'

/** A store may hold a request's results, from a server or from storage, before it has seen a call. */
const declared = /* @__PURE__ */ new Map<string, ActionMatcher>()

/** Notes the `invalidateOn` of a request that is being declared, in place of any namesake's. */
export function declareInvalidateOn(typePrefix: string, matcher: ActionMatcher | undefined): void {
  checkMatcher('invalidateOn', matcher)
  if (matcher) declared.set(typePrefix, matcher)
  else declared.delete(typePrefix)
}

/** Invalidates a request on the actions that its `invalidateOn` matches. */
class InvalidateOn {
  private readonly link: Link
  /** The matchers of the requests that have been called in this store. */
  private readonly watched = new Map<string, ActionMatcher>()

  constructor(link: Link) {
    this.link = link
    link.intercept((next) => (action) => {
      // It comes first, so that a call made in reaction to the action joins no older load.
      if (this.watched.size || declared.size)
        for (const typePrefix of this.prefixesInvalidatedBy(action)) this.invalidate(typePrefix)
      return next(action)
    })
  }

  watch(typePrefix: string, matcher: ActionMatcher): void {
    this.watched.set(typePrefix, matcher)
  }

  private invalidate(typePrefix: string): void {
    const { link } = this
    const { actor } = link
    const dispatch = () => link.store.dispatch(invalidateRequests({ typePrefix }))
    // As under `invalidates`, a loader that renews its source with a write is not outdated by it.
    const isByWrite = actor && (actor.flight.job as StoreJob).isWrite
    const invalidate = () =>
      isByWrite ? link.actAs({ ...actor, isAnnouncing: false }, dispatch) : dispatch()
    invalidate()
    // A subscriber may have started a load at once, which has seen the state before the action.
    const flights = findFlights(link.kernel, { typePrefix })
    if (flights.some(({ hasStarted, isOutdated }) => hasStarted && !isOutdated)) invalidate()
  }

  private prefixesInvalidatedBy(action: Action): string[] {
    if (action.type.startsWith('inflight/') && action.type !== SET_DATA) return []
    if ((action as InflightAction).meta?.isHit) return []
    // A wide matcher, such as `isFulfilled`, must not make a request undo itself.
    const isOwn = (typePrefix: string) =>
      (action as InflightAction).meta?.inflight?.typePrefix === typePrefix ||
      action.type.replace(/\/(pending|fulfilled|rejected)$/, '') === typePrefix
    const prefixes: string[] = []
    this.watched.forEach((matcher, typePrefix) => {
      if (isMatch(matcher, action) && !isOwn(typePrefix)) prefixes.push(typePrefix)
    })
    declared.forEach((matcher, typePrefix) => {
      if (this.watched.has(typePrefix) || !isMatch(matcher, action) || isOwn(typePrefix)) return
      const { link } = this
      if (link.expectsResults || findEntries(link, { typePrefix }).length) prefixes.push(typePrefix)
    })
    return prefixes
  }
}

export const invalidateOnOf = /* @__PURE__ */ defineFeature(
  'invalidateOn',
  (link: Link) => new InvalidateOn(link),
)
