import type { Action } from '@reduxjs/toolkit'
import {
  contextExtensionOf,
  defineFeature,
  isDead,
  isPlainObject,
} from '../../../core/src/internal.js'
import type { Flight, FlightContext, Scope } from '../../../core/src/internal.js'
import { cancelOnOf } from '../request/cancelOn.js'
import { isOwnAction, SET_DATA } from './actions.js'
import type { Link } from './link.js'
import { logoutsOf } from './logout.js'
import { isMatch } from './matcher.js'
import type { Dispatch, Thunk } from './types.js'
import { warnOnce } from './warn.js'

/** Adds `dispatch`, `getState` and `extra` to the context of every loader in a store. */
class StoreContexts {
  /** The loader that each `dispatch` was made for, which is the caller of what it dispatches. */
  readonly scopes = new WeakMap<Dispatch, Scope>()
  private readonly link: Link
  /** Only a thunk can see the extra argument, and none can run while the store is being built. */
  private seen?: { extra: unknown }

  constructor(link: Link) {
    this.link = link
    contextExtensionOf(link.kernel).membersFor = (scope, run) => this.membersFor(scope, run)
  }

  private membersFor(scope: Scope, run: FlightContext['run']): object {
    const { link, extra } = this
    const { store } = link
    const { flight } = scope
    const logoutsBefore = logoutsOf(link).count

    const dispatch = ((action: Action | Thunk) => {
      if (typeof action === 'function') {
        this.scopes.set(dispatch, scope)
        return store.dispatch((_, getState) => action(dispatch, getState, withRun(extra, run)))
      }
      if (isDead(scope) && affectsRequests(link, action)) return action
      if (isLateWrite(link, action, flight, logoutsBefore)) return action
      return link.actAs({ flight, isAnnouncing: false }, () => store.dispatch(action))
    }) as Dispatch
    return { dispatch, getState: store.getState, extra }
  }

  get extra(): unknown {
    this.seen ??= this.link.store.dispatch((_dispatch, _getState, extra) => ({ extra }))
    return this.seen.extra
  }
}

export const storeContextsOf = /* @__PURE__ */ defineFeature(
  'contexts',
  (link: Link) => new StoreContexts(link),
)

/** The loader that is running a thunk with this `dispatch`, if one is. */
export function scopeOfDispatch(link: Link, dispatch: Dispatch): Scope | undefined {
  return storeContextsOf(link).scopes.get(dispatch)
}

/** The members for work that follows a flight, and so is no part of it. */
export function membersAfter(link: Link, flight: Flight, logoutsBefore: number): object {
  const { store } = link
  const dispatch = ((action: Action | Thunk) => {
    if (typeof action === 'function')
      return store.dispatch((_, getState, extra) => action(dispatch, getState, extra))
    return isLateWrite(link, action, flight, logoutsBefore) ? action : store.dispatch(action)
  }) as Dispatch
  return { dispatch, getState: store.getState, extra: storeContextsOf(link).extra }
}

/** Whether this would store something of a user who has logged out. */
function isLateWrite(link: Link, { type }: Action, flight: Flight, logoutsBefore: number): boolean {
  const isLate = type === SET_DATA && logoutsOf(link).isOutlived(flight, logoutsBefore)
  if (isLate && process.env.NODE_ENV !== 'production') warnOfLateWrite(link, flight)
  return isLate
}

function warnOfLateWrite(link: Link, { key, typePrefix }: Flight): void {
  warnOnce(
    link,
    `late write by ${typePrefix}`,
    `${key} began before a logout, so its setData was dropped. Start its subscription again for ` +
      "each user, or use the store's own dispatch if the data belongs to no user.",
  )
}

function affectsRequests(link: Link, action: Action): boolean {
  return (
    isOwnAction(action) ||
    isMatch(logoutsOf(link).resetOn, action) ||
    cancelOnOf(link).jobsCancelledBy(action).length > 0
  )
}

/** A copy of `extra` whose `requests.run` makes children. A class's instance cannot be copied. */
function withRun(extra: unknown, run: FlightContext['run']): unknown {
  if (!isPlainObject(extra) || !extra.requests) return extra
  // The prototype keeps the registry's `size` live.
  return { ...extra, requests: { __proto__: extra.requests, run } }
}
