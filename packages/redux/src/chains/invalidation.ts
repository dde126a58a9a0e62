import type { Filter } from '../../../core/src/index.js'
import { defineFeature, matches, withAncestors } from '../../../core/src/internal.js'
import { getEntry } from '../slice/entries.js'
import { filterOf, invalidateRequests, SET_DATA, withKeys } from '../store/actions.js'
import type { Link } from '../store/link.js'
import { isStored } from '../store/types.js'
import type { StoreJob } from '../store/types.js'
import { dependenciesOf } from './dependencies.js'

/** Follows the actions that make results old: an invalidation, and `setData`. */
class Invalidation {
  private readonly link: Link
  /** The keys whose loaders have renewed a source, such as a token, and not succeeded since. */
  private readonly renewers = new Set<string>()

  constructor(link: Link) {
    this.link = link
    link.intercept((next) => (action) => {
      const change = action.meta?.inflight
      if (change && action.type === SET_DATA) this.overtake(change.key)
      if (action.type !== invalidateRequests.type) return next(action)
      return next(withKeys(action, this.invalidate(filterOf(action))))
    })
    link.events.on('dropping', ({ key }) => this.renewers.delete(key))
    link.kernel.events.on('settle', (flight) => {
      if (flight.status === 'fulfilled' || !isStored(flight)) this.renewers.delete(flight.key)
    })
  }

  /** Outdates the flights that an invalidation reaches. Returns the keys to mark stale. */
  private invalidate(filter: Filter | undefined): string[] {
    const { actor, kernel, events } = this.link
    const toReload = dependenciesOf(this.link).affectedBy(filter)
    const reached = [...toReload]
    for (const key of this.sparedByRenewal(toReload, filter)) toReload.delete(key)
    for (const key of kernel.flights.size ? toReload : []) {
      const flight = kernel.flights.get(key)
      if (flight?.hasStarted) flight.isOutdated = true
    }
    events.emit('invalidated', { keys: toReload, actor })
    return reached
  }

  /**
   * A loader that invalidates one of its own sources would call for itself again, without end. So
   * would two that keep failing, and renew the same source in turn.
   */
  private sparedByRenewal(reached: Set<string>, filter: Filter | undefined): string[] {
    const { actor } = this.link
    if (!actor || actor.isAnnouncing) return []
    const renewing = [...withAncestors([actor.flight])]
      .filter((flight) => !flight.status && reached.has(flight.key) && !matches(flight, filter))
      .map(({ key }) => key)
    if (!renewing.length) return []
    for (const key of renewing) this.renewers.add(key)
    const isFailing = (key: string) => {
      const entry = getEntry(this.link.entries(), key)
      return this.renewers.has(key) && !!entry && !matches(entry, filter)
    }
    return [...renewing, ...[...reached].filter(isFailing)]
  }

  /** Data was set by hand, so the key's running load is older, and so is what will be made of it. */
  private overtake(key: string): void {
    const { actor, kernel, events } = this.link
    const running = kernel.flights.get(key)
    if (!running?.hasStarted || running.cancelledBy) return
    // A page is added to the data as it stands by then.
    if ((running.job as StoreJob).isExtension?.(running)) return
    // What a flight sets, or a listener of its actions does, is no newer than the flight.
    const setters = withAncestors(actor ? [actor.flight] : [])
    const older = [...withAncestors([running], (flight) => !setters.has(flight))]
    for (const flight of older) flight.isOutdated = true
    events.emit('overtaken', { keys: new Set(older.map((flight) => flight.key)), actor })
  }
}

export const invalidationOf = /* @__PURE__ */ defineFeature(
  'invalidation',
  (link: Link) => new Invalidation(link),
)
