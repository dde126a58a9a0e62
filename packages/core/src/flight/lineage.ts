import type { Flight } from './flight.js'

/**
 * These flights and all that wait for them, however indirectly. A flight that fails `isIncluded`
 * is left out, and so is whatever waits only through it.
 */
export function withAncestors(
  flights: Flight[],
  isIncluded: (flight: Flight) => boolean = () => true,
): Set<Flight> {
  const reached = new Set(flights.filter(isIncluded))
  for (const { callers } of reached) {
    for (const { parent } of callers) {
      if (parent && !parent.status && isIncluded(parent)) reached.add(parent)
    }
  }
  return reached
}
