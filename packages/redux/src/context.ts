import type { Action, ThunkDispatch, UnknownAction } from '@reduxjs/toolkit'
import { isDead } from '../../core/src/flight.js'
import type { FlightContext, Scope } from '../../core/src/flight.js'
import { isPlainObject } from '../../core/src/key.js'
import type { LoaderContext } from '../../core/src/loader.js'
import { isMatch, isOwnAction, SET_DATA } from './actions.js'
import type { Dispatch, Thunk } from './store.js'
import type { Link } from './link.js'
import type { Registry } from './registry.js'

/** The types of a store, for `withTypes`. */
export interface StoreTypes {
  state?: unknown
  extra?: unknown
}

export type StateOf<Types> = Types extends { state: infer State } ? State : unknown
export type ExtraOf<Types> = Types extends { extra: infer Extra } ? Extra : unknown

/** What a declared request's loader gets beside its argument. */
export interface RequestContext<Types extends StoreTypes = StoreTypes> extends LoaderContext {
  /** A request dispatched with this, directly or inside a thunk, has this flight as its caller. */
  readonly dispatch: ThunkDispatch<
    StateOf<Types>,
    ExtraOf<Types> & { requests: Registry },
    UnknownAction
  >
  readonly getState: () => StateOf<Types>
  readonly extra: ExtraOf<Types>
}

/** What the loader of `requests.run` gets in a store. A registry knows nothing of the store's types. */
export interface RunContext extends LoaderContext {
  /** A request dispatched with this, directly or inside a thunk, has this flight as its caller. */
  readonly dispatch: {
    <Result>(thunk: (dispatch: never, getState: never, extra: never) => Result): Result
    <A extends Action>(action: A): A
  }
  readonly getState: () => unknown
  readonly extra: unknown
}

/** Makes the function that adds `dispatch`, `getState` and `extra` to a loader's context. */
export function createContextExtender(link: Link) {
  const { store } = link
  // Only a thunk can see the extra argument, and none can run while the store is being built.
  let seen: { extra: unknown } | undefined

  const affectsRequests = (action: Action) =>
    isOwnAction(action) || isMatch(link.resetOn, action) || link.jobsCancelledBy(action).length

  return (context: FlightContext, scope: Scope): void => {
    const { extra } = (seen ??= store.dispatch((_dispatch, _getState, extra) => ({ extra })))

    const { logouts } = link
    // A load that has returned may still have work going for the old user, such as a subscription.
    const isLateWrite = (action: Action) =>
      link.logouts !== logouts && action.type === SET_DATA && scope.flight.job.isStored

    const dispatch = ((action: Action | Thunk) => {
      if (typeof action !== 'function') {
        if (isDead(scope) ? affectsRequests(action) : isLateWrite(action)) return action
        return link.actAs({ flight: scope.flight, isAnnouncing: false }, () =>
          store.dispatch(action),
        )
      }
      return store.dispatch((_, getState) =>
        action(dispatch, getState, withRun(extra, context.run)),
      )
    }) as Dispatch
    dispatch.scope = scope

    Object.assign(context, { dispatch, getState: store.getState, extra })
  }
}

/** A copy of `extra` whose `requests.run` makes children. A class's instance cannot be copied. */
function withRun(extra: unknown, run: FlightContext['run']): unknown {
  if (!isPlainObject(extra) || !extra.requests) return extra
  // The prototype keeps the registry's `size` live.
  return { ...extra, requests: { __proto__: extra.requests, run } }
}
