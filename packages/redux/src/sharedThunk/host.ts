import type { Action } from '@reduxjs/toolkit'
import { createContext, createKernel } from '../../../core/src/internal.js'
import type { Flight, FlightContext, Kernel, Scope } from '../../../core/src/internal.js'
import { scopeOfDispatch } from '../store/context.js'
import { findLink } from '../store/findLink.js'
import type { Link } from '../store/link.js'
import type { Dispatch } from '../store/types.js'

/** Where a shared thunk runs: in a store that has the middleware, or anywhere else. */
export interface ThunkHost {
  readonly kernel: Kernel
  /** Absent without the middleware. Cancellation then does not follow chains, as in RTK. */
  readonly link?: Link
  /** The loader that is making this call, if one is. */
  readonly scope?: Scope
  /** Dispatches one of a flight's lifecycle actions. */
  announce(flight: Flight, action: Action): unknown
  readonly getState: () => unknown
  readonly extra: unknown
  contextFor(scope: Scope): FlightContext
}

// With no set-up, a store's `dispatch` is the only thing to hang its flights on.
const kernels = new WeakMap<Dispatch, Kernel>()

// Set only during a payload creator's synchronous `dispatch`. It keeps a thunk that dispatches
// itself from waiting on itself, while the store still gets the very thunk that was dispatched.
let dispatching: Scope | undefined

export function hostOf(dispatch: Dispatch, getState: () => unknown, extra: unknown): ThunkHost {
  const link = findLink(getState, extra)
  if (link) {
    link.catchUp()
    const { kernel } = link
    const scope = scopeOfDispatch(link, dispatch)
    return {
      kernel,
      link,
      scope,
      announce: (flight, action) => link.announce(flight, action),
      getState: link.store.getState,
      extra,
      contextFor: createContext,
    }
  }

  const contextFor = (scope: Scope) => ({
    ...createContext(scope),
    dispatch(action: Action) {
      const outer = dispatching
      if (typeof action === 'function') dispatching = scope
      try {
        return dispatch(action)
      } finally {
        dispatching = outer
      }
    },
  })
  const kernel = kernels.get(dispatch) ?? createKernel()
  kernels.set(dispatch, kernel)
  const announce = (_: Flight, action: Action) => dispatch(action)
  return { kernel, scope: dispatching, announce, getState, extra, contextFor }
}
