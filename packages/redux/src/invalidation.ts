import { matches } from '../../core/src/filter.js'
import type { Filter } from '../../core/src/filter.js'
import type { Flight } from '../../core/src/flight.js'
import { withAncestors } from '../../core/src/lineage.js'
import type { Link } from './link.js'

/** Outdates the flights that an invalidation reaches. Returns the keys to mark stale. */
export function invalidate(link: Link, filter: Filter | undefined): string[] {
  const reached = link.dependencies.affectedBy(filter, link.entries())
  const renewing = flightsAtWork(link)
  const keys = reached.filter((key) => {
    const flight = link.kernel.flights.get(key)
    if (!flight?.hasStarted) return true
    // A loader that renews its token, say, would otherwise call for itself again, without end.
    if (renewing.has(flight) && !matches(flight, filter)) return false
    return (flight.isOutdated = true)
  })
  link.events.emit('invalidated', { keys, actor: link.actor })
  return reached
}

/** Data was set by hand, so the key's running load is older, and so is what will be made of it. */
export function overtake(link: Link, key: string): void {
  const running = link.kernel.flights.get(key)
  if (!running?.hasStarted || running.cancelledBy) return
  const setters = flightsAtWork(link)
  const older = [...withAncestors([running], (flight) => !setters.has(flight))]
  for (const flight of older) flight.isOutdated = true
  link.events.emit('overtaken', { keys: older.map((flight) => flight.key), actor: link.actor })
}

/** The flight whose own work is dispatching the action, and the chains that it is a step of. */
function flightsAtWork({ actor }: Link): Set<Flight> {
  return withAncestors(actor && !actor.isAnnouncing ? [actor.flight] : [])
}
