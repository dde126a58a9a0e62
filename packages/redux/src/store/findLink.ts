import { check, defineFeature } from '../../../core/src/internal.js'
import type { Flight, Kernel, RegistryInternals } from '../../../core/src/internal.js'
import type { Link } from './link.js'
import type { Store } from './types.js'

/** The middleware fills it in. */
export const linkSlotOf = /* @__PURE__ */ defineFeature(
  'link',
  (_: Kernel): { link?: Link } => ({}),
)

export function kernelOf(requests: unknown): Kernel | undefined {
  return (requests as RegistryInternals | undefined)?.kernel
}

function kernelIn(extra: unknown): Kernel | undefined {
  return kernelOf((extra as { requests?: unknown } | undefined)?.requests)
}

export function refuseWithoutMiddleware(): never {
  throw new Error(
    process.env.NODE_ENV === 'production'
      ? 'The middleware is missing.'
      : 'The middleware is missing. Add createInflightMiddleware(requests) to this store, ' +
          'with the registry from its extra argument.',
  )
}

/** In development a shared thunk's `getState` gives copies, and has the store's as `unwatched`. */
export type GetState = (() => unknown) & { unwatched?: () => unknown }

/** The link of the store that is running a thunk, if that store is set up. */
export function findLink(getState: GetState, extra: unknown): Link | undefined {
  const kernel = kernelIn(extra)
  const link = kernel && linkSlotOf(kernel).link
  // Another store may have been given the same extra argument.
  return link && link.store.getState() === (getState?.unwatched ?? getState)?.() ? link : undefined
}

/** The same, or an error that says what the store lacks. */
export function linkOf(getState: () => unknown, extra: unknown): Link {
  const link = findLink(getState, extra)
  if (link) return link
  if (kernelIn(extra)) refuseWithoutMiddleware()
  throw new Error(
    process.env.NODE_ENV === 'production'
      ? 'extra.requests is missing.'
      : 'extra.requests is missing. Give thunks the extra argument { requests }.',
  )
}

/** The link of a store that a user has passed. Finding it takes a thunk. */
export function linkOfAnyStore(store: unknown): Link {
  const { dispatch } = Object(store) as Partial<Store>
  check(typeof dispatch === 'function', 'store', 'a Redux store', store)
  return dispatch((_, getState, extra) => linkOf(getState, extra))
}

export function linkOfFlight(flight: Flight): Link {
  return linkSlotOf(flight.kernel).link!
}
