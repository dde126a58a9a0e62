import { CycleError } from './errors.js'
import type { Flight } from './flight.js'

/** The error for `parent` waiting on `target`, if `target` already waits on `parent`. */
export function findCycle(parent: Flight, target: Flight): CycleError | undefined {
  const reachedFrom = new Map([[target.current, parent]])
  for (const flight of reachedFrom.keys()) {
    if (flight === parent) {
      const path = [parent]
      do path.push(reachedFrom.get(path.at(-1)!)!)
      while (path.at(-1) !== parent)
      return new CycleError(path.reverse().map(({ key }) => key))
    }
    if (flight.cancelledBy) continue
    flight.children?.forEach(({ flight: { current, status } }) => {
      // A flight keeps its callers and children while it reports its end, but waits for nothing.
      if (!status && !reachedFrom.has(current)) reachedFrom.set(current, flight)
    })
  }
}
