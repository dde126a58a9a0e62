import type { Action, ThunkDispatch, UnknownAction } from '@reduxjs/toolkit'
import { isDead } from '../../core/src/flight.js'
import type { FlightContext, Scope } from '../../core/src/flight.js'
import type { LoaderContext } from '../../core/src/loader.js'
import { createRegistry as createCoreRegistry } from '../../core/src/registry.js'
import type { Registry as CoreRegistry } from '../../core/src/registry.js'
import { isOwnAction } from './actions.js'
import { registryOf } from './link.js'
import type { Dispatch, Store, Thunk } from './link.js'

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

/** Holds the flights of one store. */
export type Registry = CoreRegistry<RunContext>

/**
 * Creates the registry of one store. Give it to `createInflightMiddleware`, and to thunks as
 * `extra.requests`.
 */
export const createRegistry = createCoreRegistry as () => Registry

/** Makes the function that adds `dispatch`, `getState` and `extra` to a loader's context. */
export function createContextExtender(store: Store) {
  // Only a thunk can see the extra argument, and none can run while the store is being built.
  let seen: { extra: unknown } | undefined

  return (context: FlightContext, scope: Scope): void => {
    const { extra } = (seen ??= store.dispatch((_dispatch, _getState, extra) => ({ extra })))
    let scopedExtra: unknown

    const dispatch = ((action: Action | Thunk) => {
      if (typeof action !== 'function') {
        return isDead(scope) && isOwnAction(action) ? action : store.dispatch(action)
      }
      scopedExtra ??= withScope(extra, context, scope)
      return store.dispatch((_, getState) => action(dispatch, getState, scopedExtra))
    }) as Dispatch

    Object.assign(context, { dispatch, getState: store.getState, extra })
  }
}

/** A copy of `extra` whose registry knows which flight is calling, also after an `await`. */
function withScope(extra: unknown, { run }: FlightContext, scope: Scope): unknown {
  const requests = registryOf(extra)
  if (!requests) return extra
  // The prototypes keep the registry's `size` live, and the methods of an `extra` made by a class.
  return { __proto__: extra, ...(extra as object), requests: { __proto__: requests, run, scope } }
}
