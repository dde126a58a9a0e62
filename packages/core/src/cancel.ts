import { noop } from './defer.js'
import { abortError } from './errors.js'
import { matches } from './filter.js'
import type { Filter } from './filter.js'
import type { Flight } from './flight.js'
import type { Kernel } from './kernel.js'

/** The flights that match, running or waiting to. */
export function findFlights(kernel: Kernel, filter?: Filter): Flight[] {
  const keys = filter?.key === undefined ? [...kernel.flights.keys()] : [filter.key]
  return keys.flatMap((key) => kernel.flightsOf(key)).filter((flight) => matches(flight, filter))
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
