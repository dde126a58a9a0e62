import { defineFeature } from '../../../core/src/internal.js'
import { getEntry } from '../slice/entries.js'
import type { Entry } from '../slice/entries.js'
import { share } from '../slice/share.js'
import { serverDataOf } from '../slice/slice.js'
import type { Link } from '../store/link.js'
import { logoutsOf } from '../store/logout.js'
import { InvalidationLog } from './invalidationLog.js'
import { ServerClock } from './serverClock.js'
import type { Snapshot, SnapshotKey, SnapshotResult } from './snapshot.js'

/** What a store makes of a snapshot's results. */
export interface Verdict {
  /** Those that are newer than its own. One that was invalidated on its way is marked stale. */
  readonly taken: SnapshotResult[]
  /** The keys for which the clocks cannot tell. They keep their data, and load again. */
  readonly unsure: string[]
}

/** Decides which is newer, a snapshot's result or the store's. Judging changes nothing. */
class Judge {
  readonly clock = new ServerClock()
  private readonly link: Link
  private readonly invalidations: InvalidationLog
  /** The keys whose `updatedAt` is by the server's clock. */
  private readonly fromServer = new Set<string>()
  /** When data was last changed by a write or a recipe, which leave `updatedAt` as it is. */
  private readonly editedAt = new Map<string, number>()

  constructor(link: Link) {
    this.link = link
    this.invalidations = new InvalidationLog(link)
    link.events.on('dropping', ({ key }) => this.forget(key))
    link.events.on('changing', ({ key, updatedAt, isExtension, view, age }) => {
      if (updatedAt === undefined ? view && !view.server : isExtension) {
        this.editedAt.set(key, Date.now())
      } else if (updatedAt !== undefined) {
        this.forget(key)
        if (age !== undefined) this.fromServer.add(key)
      }
    })
  }

  verdictOn({ results, steps, madeAt }: Snapshot): Verdict {
    // A result shows the server's data of some moment between its load's start and its end.
    const startOf = ({ updatedAt = madeAt, loadTime = 0 }: Partial<SnapshotResult>) =>
      this.clock.likely(updatedAt - loadTime, madeAt)
    const hit = this.invalidations.keysHit([...results, ...steps], startOf)
    const surelyHit = this.invalidations.keysHit(results, ({ updatedAt, loadTime = 0 }) =>
      this.clock.latest(updatedAt - loadTime, madeAt),
    )
    const verdict: Verdict = { taken: [], unsure: [] }

    for (const result of results) {
      if (this.predatesLogout(() => startOf(result))) continue
      const { key, data } = result
      const entry = getEntry(this.link.entries(), key)
      const order = this.compare(result, madeAt, entry)
      if (order === 'newer')
        verdict.taken.push(hit.has(key) ? { ...result, isStale: true } : result)
      else if (order === 'unsure' && !surelyHit.has(key) && !hasEqualData(entry, data))
        verdict.unsure.push(key)
    }
    return verdict
  }

  /** Whether a load that was running when a snapshot was made can still answer a call. */
  isCurrent(load: SnapshotKey, madeAt: number): boolean {
    const timeOf = () => this.clock.likely(madeAt, madeAt)
    return !this.predatesLogout(timeOf) && !this.invalidations.keysHit([load], timeOf).size
  }

  /** It takes a function so that a new store, as on a server that prerenders, reads no clock. */
  private predatesLogout(timeOf: () => number): boolean {
    const { lastAt } = logoutsOf(this.link)
    // A logout in the future was before the clock was set back.
    return lastAt !== undefined && timeOf() < lastAt && lastAt <= Date.now()
  }

  private compare({ key, updatedAt, loadTime = 0 }: SnapshotResult, madeAt: number, entry?: Entry) {
    const ours = entry?.state.updatedAt
    if (ours === undefined) return 'newer'
    const start = this.clock.likely(updatedAt - loadTime, madeAt)
    const latestEnd = this.clock.latest(updatedAt, madeAt)
    const editedAt = this.editedAt.get(key) ?? -Infinity
    if (start < editedAt) return latestEnd > editedAt ? 'unsure' : 'older'
    // A time in the future is not by this clock either. It came with preloaded state.
    if (this.fromServer.has(key) || ours > Date.now()) return updatedAt > ours ? 'newer' : 'older'
    if (latestEnd <= ours) return 'older'
    return start >= ours && start + loadTime > ours ? 'newer' : 'unsure'
  }

  private forget(key: string): void {
    this.fromServer.delete(key)
    this.editedAt.delete(key)
  }
}

function hasEqualData(entry: Entry | undefined, data: unknown): boolean {
  return share(serverDataOf(entry), data) === serverDataOf(entry)
}

export const judgeOf = /* @__PURE__ */ defineFeature('judge', (link: Link) => new Judge(link))
