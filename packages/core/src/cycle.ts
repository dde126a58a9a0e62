import { CycleError } from './errors.js'
import type { Flight } from './flight.js'

/** The error for `parent` waiting on `key`, if the flight of that key already waits on `parent`. */
export function findCycle(parent: Flight, key: string): CycleError | undefined {
  // Following keys, not flights, covers successors too: each waits on its key's running flight.
  const reachedFrom = new Map([[key, parent.key]])
  for (const current of reachedFrom.keys()) {
    if (current === parent.key) {
      const path = [current]
      do path.push(reachedFrom.get(path.at(-1)!)!)
      while (path.at(-1) !== current)
      return new CycleError(path.reverse())
    }
    parent.kernel.flights.get(current)?.children?.forEach(({ flight }) => {
      if (!reachedFrom.has(flight.key)) reachedFrom.set(flight.key, current)
    })
  }
}
