import { noop } from './defer.js'
import { abortError } from './errors.js'
import { matches } from './filter.js'
import type { Filter } from './filter.js'
import type { Flight } from './flight.js'
import type { Kernel } from './kernel.js'

/** The flights that match, running or waiting to. */
export function findFlights({ flights }: Kernel, filter?: Filter): Flight[] {
  const found: Flight[] = []
  for (let flight of filter?.key === undefined ? flights.values() : [flights.get(filter.key)]) {
    for (; flight; flight = flight.successor) if (matches(flight, filter)) found.push(flight)
  }
  return found
}

/**
 * Cancels flights as one step. All are dead before `meanwhile` or any abort listener runs, so a
 * call made in reaction neither joins one of them nor is cancelled with them.
 */
export function cancelFlights(flights: Flight[], reason?: string, meanwhile = noop): unknown {
  let error: Error | undefined
  for (const flight of flights) flight.cancelledBy ??= error ??= abortError(reason)
  try {
    return meanwhile()
  } finally {
    for (const flight of flights) flight.kernel.cancel(flight)
  }
}
