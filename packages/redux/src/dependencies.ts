import { findFlights } from '../../core/src/cancel.js'
import { matches } from '../../core/src/filter.js'
import type { Filter, Target } from '../../core/src/filter.js'
import type { Flight } from '../../core/src/flight.js'
import type { Kernel } from '../../core/src/kernel.js'
import { getEntry, listEntries } from './entries.js'
import type { Entries } from './entries.js'
import { findEntries } from './slice.js'

function addTo<Key>(sets: Map<Key, Set<string>>, key: Key, value: string): void {
  sets.set(key, (sets.get(key) ?? new Set<string>()).add(value))
}

/** Knows which results were made from which, so that an invalidation can follow a chain. */
export class Dependencies {
  /** The keys that each key's stored result, or running flight, has used. */
  readonly sources = new Map<string, Set<string>>()
  /** The same, the other way round. */
  private readonly users = new Map<string, Set<string>>()
  /** Sources that have lost their entry, and what filters knew them by, if that is known. */
  readonly dropped = new Map<string, Target | undefined>()
  private readonly usedByFlight = new Map<Flight, Set<string>>()
  private readonly kernel: Kernel

  constructor(kernel: Kernel) {
    this.kernel = kernel
    kernel.listeners.add((type, flight, parent) => {
      if (type === 'settle' && this.usedByFlight.delete(flight) && !flight.job.isStored)
        this.prune(flight.key)
      if (!parent || type === 'leave') return
      // A flight without an entry leaves no trace, so its caller inherits its sources.
      if (flight.job.isStored) this.add(parent, flight.key)
      else
        flight.whenEnded(() =>
          this.usedByFlight.get(flight)?.forEach((key) => this.add(parent, key)),
        )
    })
  }

  add(user: Flight, source: string): void {
    if (user.status || user.kernel !== this.kernel) return
    addTo(this.usedByFlight, user, source)
    this.connect(user.key, source)
  }

  /** The flight's result replaces the old one, and so do its sources. */
  replace(flight: Flight): void {
    this.prune(flight.key, flight)
  }

  /** A result from another store replaces the key's, and brings its own sources. */
  assign(key: string, sources: readonly string[] = []): void {
    this.prune(key)
    for (const source of sources) this.connect(key, source)
  }

  /** An entry is about to go. A chain that used it must still hear of its invalidation. */
  drop({ key, typePrefix, tags }: Target): void {
    if (this.users.has(key)) this.dropped.set(key, { key, typePrefix, tags })
    else this.prune(key)
  }

  /** Starts over from restored entries. */
  rebuild(entries: Entries | undefined): void {
    for (const map of [this.sources, this.users, this.dropped]) map.clear()
    for (const { key, uses } of listEntries(entries))
      uses?.forEach((source) => this.connect(key, source))
    this.usedByFlight.forEach((uses, { key }) =>
      uses.forEach((source) => this.connect(key, source)),
    )
    for (const source of this.users.keys())
      if (!getEntry(entries, source)) this.dropped.set(source, undefined)
  }

  /** The keys that match, and those that were made from them, however indirectly. */
  affectedBy(filter: Filter | undefined, entries: Entries | undefined): string[] {
    const { kernel } = this
    const keys = new Set(
      [...findEntries(entries, filter), ...findFlights(kernel, filter)].map(({ key }) => key),
    )
    // Of a source that was dropped before the state was saved, anything might be true.
    this.dropped.forEach((target, key) => (!target || matches(target, filter)) && keys.add(key))
    for (const key of keys) {
      this.users.get(key)?.forEach((user) => keys.add(user))
      const flight = kernel.flights.get(key)
      if (!flight?.job.isStored && !flight?.cancelledBy)
        flight?.callers.forEach(({ parent }) => parent && !parent.status && keys.add(parent.key))
    }
    return [...keys]
  }

  private connect(user: string, source: string): void {
    addTo(this.sources, user, source)
    addTo(this.users, source, user)
  }

  /** Forgets the key's sources, except its flight's, and then each dropped source that nobody needs. */
  private prune(key: string, flight = this.kernel.flights.get(key)): void {
    if (!this.sources.has(key)) return
    const kept = flight?.cancelledBy ? undefined : this.usedByFlight.get(flight!)
    const unneeded = [key]
    for (const user of unneeded) {
      const sources = this.sources.get(user)
      sources?.forEach((source) => {
        if (user === key && kept?.has(source)) return
        const users = this.users.get(source)!
        users.delete(user)
        sources.delete(source)
        if (!users.size && this.users.delete(source) && this.dropped.delete(source))
          unneeded.push(source)
      })
      if (!sources?.size) this.sources.delete(user)
    }
  }
}
