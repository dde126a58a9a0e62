import type { Filter } from '../../../core/src/index.js'
import { defineFeature, matches, withAncestors } from '../../../core/src/internal.js'
import type { Flight } from '../../../core/src/internal.js'
import { filterOf, invalidateRequests, SET_DATA, withKeys } from '../store/actions.js'
import type { Link } from '../store/link.js'
import { dependenciesOf } from './dependencies.js'

/** Follows the actions that make results old: an invalidation, and `setData`. */
export const invalidationOf = /* @__PURE__ */ defineFeature('invalidation', (link: Link) => {
  link.intercept((next) => (action) => {
    if (action.type === SET_DATA && action.meta?.inflight) overtake(link, action.meta.inflight.key)
    if (action.type !== invalidateRequests.type) return next(action)
    return next(withKeys(action, invalidate(link, filterOf(action))))
  })
  return link
})

/** Outdates the flights that an invalidation reaches. Returns the keys to mark stale. */
function invalidate(link: Link, filter: Filter | undefined): string[] {
  const reached = dependenciesOf(link).affectedBy(filter)
  const renewing = flightsAtWork(link)
  const keys = reached.filter((key) => {
    const flight = link.kernel.flights.get(key)
    if (!flight?.hasStarted) return true
    // A loader that renews its token, say, would otherwise call for itself again, without end.
    if (renewing.has(flight) && !matches(flight, filter)) return false
    return (flight.isOutdated = true)
  })
  link.events.emit('invalidated', { keys: new Set(keys), actor: link.actor })
  return reached
}

/** Data was set by hand, so the key's running load is older, and so is what will be made of it. */
function overtake(link: Link, key: string): void {
  const running = link.kernel.flights.get(key)
  if (!running?.hasStarted || running.cancelledBy) return
  const setters = flightsAtWork(link)
  const older = [...withAncestors([running], (flight) => !setters.has(flight))]
  for (const flight of older) flight.isOutdated = true
  link.events.emit('overtaken', {
    keys: new Set(older.map((flight) => flight.key)),
    actor: link.actor,
  })
}

/** The flight whose own work is dispatching the action, and the chains that it is a step of. */
function flightsAtWork({ actor }: Link): Set<Flight> {
  return withAncestors(actor && !actor.isAnnouncing ? [actor.flight] : [])
}
