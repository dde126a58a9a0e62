import { lastOf } from '../base/lastOf.js'
import type { Flight } from '../flight/flight.js'

/**
 * A cancellation descends a chain one flight per microtask, and a wait may end before it arrives.
 * This resolves when each flight has either ended or is still wanted.
 */
export async function untilWanted(flights: Flight[]): Promise<void> {
  while (flights.some(isAbandoned)) await Promise.resolve()
}

/** Depth first, since one way up to a caller from outside is enough, and there may be thousands. */
function isAbandoned(start: Flight): boolean {
  const reached = new Set([start])
  const path = [start.callers[Symbol.iterator]()]
  while (path.length) {
    const caller = lastOf(path)!.next().value
    if (!caller) path.pop()
    else if (!caller.parent) return false
    else if (!reached.has(caller.parent)) {
      reached.add(caller.parent)
      path.push(caller.parent.callers[Symbol.iterator]())
    }
  }
  return !start.status
}
