import { cancelFlights, findFlights } from '../../core/src/cancel.js'
import type { Filter } from '../../core/src/filter.js'
import type { Flight } from '../../core/src/flight.js'
import { withAncestors } from '../../core/src/lineage.js'
import type { Entry } from './entries.js'
import type { Link } from './link.js'
import type { CancelEvent } from './linkEvents.js'
import { findEntries } from './slice.js'

/** Cancels flights around an action, which `pass` sends on to the reducers. */
export function cancel(
  link: Link,
  flights: Flight[],
  cause: CancelEvent['cause'],
  pass: () => unknown,
): unknown {
  if (flights.length) link.events.emit('cancelling', { flights: withAncestors(flights), cause })
  return cancelFlights(flights, cause === 'reset' ? 'The request was reset' : undefined, pass)
}

/** Cancels the matching flights, and has the reducer drop the matching entries. */
export function reset(link: Link, filter: Filter | undefined, pass: () => unknown): unknown {
  const entries = findEntries(link.entries(), filter)
  const event = { keys: filter && entries.map(({ key }) => key), actor: link.actor }
  if (!filter) link.logouts++
  link.events.emit('resetting', event)
  const result = cancelForReset(link, filter, () => {
    for (const entry of entries) forget(link, entry)
    return pass()
  })
  link.events.emit('reset', event)
  return result
}

/**
 * Spares the write that is causing the reset, such as a logout, and the writes that wait for it.
 * Any flight that stores no result may be one.
 */
export function cancelForReset(
  link: Link,
  filter: Filter | undefined,
  pass: () => unknown,
): unknown {
  const { actor, kernel } = link
  const spared = withAncestors(actor ? [actor.flight] : [], ({ job }) => !job.isStored)
  if (!filter) {
    // What has begun its work did so for the old user, so the next one must not join it.
    for (const flight of spared)
      if (flight !== actor?.flight || !actor.isAnnouncing) flight.isOutdated = true
  }
  const flights = findFlights(kernel, filter).filter((flight) => !spared.has(flight))
  return cancel(link, flights, 'reset', pass)
}

/** Updates what is kept beside the slice, for an entry that is about to be dropped. */
export function forget(link: Link, entry: Entry | undefined): void {
  if (!entry) return
  link.retentions.get(entry.typePrefix)?.unused.delete(entry.key)
  link.dependencies.drop(entry)
  link.freshness.forget(entry.key)
}
