import { findFlights } from '../../core/src/cancel.js'
import type { Filter } from '../../core/src/filter.js'
import type { Flight } from '../../core/src/flight.js'
import { getEntry, listEntries } from './entries.js'
import type { Entries } from './entries.js'
import type { Kernel } from '../../core/src/kernel.js'
import { findEntries } from './slice.js'

/** Stands for every source that has been dropped, and so no longer tells its tags or its own sources. */
const DROPPED = ''

/** Knows which results were made from which, so that an invalidation can follow a chain. */
export class Dependencies {
  private readonly kernel: Kernel
  /** The keys that each flight's loader has used. When it ends, they move into its entry. */
  private readonly sources = new WeakMap<Flight, Set<string>>()
  /** Each key's users. Built on demand, and good for a whole burst of invalidations. */
  private users?: Map<string, string[]>

  constructor(kernel: Kernel) {
    this.kernel = kernel
    kernel.listeners.add((type, flight, parent) => {
      if (!parent || type === 'leave') return
      this.forget()
      // A flight without an entry leaves no trace, so its caller inherits its sources.
      if (flight.job.isStored) this.add(parent, flight.key)
      else flight.whenEnded(() => this.of(flight).forEach((key) => this.add(parent, key)))
    })
  }

  add(user: Flight, source: string): void {
    this.sources.set(user, (this.sources.get(user) ?? new Set<string>()).add(source))
    this.forget()
  }

  of(flight: Flight): string[] {
    return [...(this.sources.get(flight) ?? [])]
  }

  /** Call it whenever entries or flights may have changed. */
  forget(): void {
    this.users = undefined
  }

  /** The keys that match, and those that were made from them, however indirectly. */
  affectedBy(filter: Filter | undefined, entries: Entries | undefined): string[] {
    const users = (this.users ??= this.findUsers(entries))
    const matching = [...findEntries(entries, filter), ...findFlights(this.kernel, filter)]
    const keys = new Set([...matching.map(({ key }) => key), ...(users.get(DROPPED) ?? [])])
    for (const key of keys) users.get(key)?.forEach((user) => keys.add(user))
    return [...keys]
  }

  private findUsers(entries: Entries | undefined): Map<string, string[]> {
    const { flights } = this.kernel
    const users = new Map<string, string[]>()
    const record = (user: string, source: string) => {
      if (!flights.has(source) && !getEntry(entries, source)) source = DROPPED
      if (!users.get(source)?.push(user)) users.set(source, [user])
    }
    for (const { key, uses } of listEntries(entries)) uses?.forEach((source) => record(key, source))
    for (const [key, flight] of flights) {
      this.of(flight).forEach((source) => record(key, source))
      flight.children?.forEach((child) => record(key, child.flight.key))
    }
    return users
  }
}
