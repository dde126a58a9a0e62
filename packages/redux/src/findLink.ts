import type { Flight } from '../../core/src/flight.js'
import type { Kernel } from '../../core/src/kernel.js'
import type { RegistryInternals } from '../../core/src/registry.js'
import type { Link } from './link.js'

interface LinkedKernel extends Kernel {
  link?: Link
}

export function kernelOf(requests: unknown): LinkedKernel | undefined {
  return (requests as RegistryInternals | undefined)?.kernel
}

export function requestsOf(extra: unknown): unknown {
  return (extra as { requests?: unknown } | undefined)?.requests
}

export function refuseWithoutMiddleware(): never {
  throw new Error(
    'The middleware is missing. Add createInflightMiddleware(requests) to this store, ' +
      'with the registry from its extra argument.',
  )
}

/** The link of the store that is running a thunk. Throws if the store is not set up. */
export function linkOf(getState: () => unknown, extra: unknown): Link {
  const kernel = kernelOf(requestsOf(extra))
  if (!kernel) {
    throw new Error('extra.requests is missing. Give thunks the extra argument { requests }.')
  }
  const { link } = kernel
  return link && link.store.getState() === getState() ? link : refuseWithoutMiddleware()
}

export function linkOfFlight(flight: Flight): Link {
  return (flight.kernel as LinkedKernel).link!
}
