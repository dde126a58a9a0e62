import type { Flight } from '../flight/flight.js'

/**
 * A cancellation descends a chain one flight per microtask, and a wait may end before it arrives.
 * This resolves when each flight has either ended or is still wanted.
 */
export async function untilWanted(flights: Flight[]): Promise<void> {
  while (flights.some(isAbandoned)) await Promise.resolve()
}

function isAbandoned(start: Flight): boolean {
  const reached = new Set([start])
  for (const flight of reached) {
    for (const { parent } of flight.callers) {
      if (!parent) return false
      reached.add(parent)
    }
  }
  return !start.status
}
