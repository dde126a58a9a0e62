import { matches } from './kinds.js'

/** The model of what the store keeps: results and optimistic patches. */
export class Entries {
  byKey = new Map()
  patches = []

  constructor(clock) {
    this.clock = clock
  }

  open(target) {
    if (!this.byKey.has(target.key)) this.byKey.set(target.key, { target })
    return this.byKey.get(target.key)
  }

  /** Whether the entry answers a call without a load. */
  isFresh({ key, kind }) {
    const entry = this.byKey.get(key)
    if (entry?.updatedAt === undefined || entry.stale || entry.error) return false
    return this.clock.now - entry.updatedAt < (kind.staleTime ?? Infinity)
  }

  begin(flight) {
    const { target } = flight
    if (target.keepsEntry) this.open(target).error = undefined
    flight.includes = this.patches.filter((patch) => patch.confirmed)
  }

  fail({ target }, error) {
    if (target.keepsEntry) this.open(target).error = error
  }

  /** Stores data that was asked for after the patches in `includes` were confirmed. */
  store(target, data, { includes = this.patches, outdated = false } = {}) {
    const updatedAt = this.clock.now
    Object.assign(this.open(target), { data, updatedAt, error: undefined, stale: outdated })
    for (const patch of this.patches) {
      if (patch.key !== target.key) continue
      patch.dataArrived = true
      patch.isIncluded = patch.confirmed && includes.includes(patch)
    }
  }

  lay(write) {
    const { kind, subject } = write.target
    write.hasPatched = kind.optimistic && !write.outcome
    if (write.hasPatched) this.patches.push({ key: subject, write })
  }

  patchOf(write) {
    return this.patches.find((patch) => patch.write === write)
  }

  takeBack(write) {
    this.patches = this.patches.filter((patch) => patch.write !== write)
  }

  drop(filter) {
    for (const [key, { target }] of this.byKey) if (matches(target, filter)) this.byKey.delete(key)
  }

  /** What a call gets: no patch that may still be taken back. */
  answer(key) {
    return this.view(key, (patch) => patch.confirmed).data
  }

  /** What `select` should give, but for `isFetching`. */
  view(key, isShown = () => true) {
    const { data, error, updatedAt } = this.byKey.get(key) ?? {}
    const marks = this.patches
      .filter((patch) => patch.key === key && !patch.isIncluded && isShown(patch))
      .map((patch) => patch.write.target.key)
    return { data: data && { ...data, marks }, error, updatedAt }
  }
}
