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

  /** `since` is a time before which the results' loads began, if they may have run for long. */
  verdictOn(snapshot: Snapshot, since = Infinity): Verdict {
    const { results, steps, madeAt } = snapshot
    const timeOf = ({ updatedAt = madeAt }: Partial<SnapshotResult>) =>
      this.clock.likely(Math.min(updatedAt, since), madeAt)
    const hit = this.invalidations.keysHit([...results, ...steps], timeOf)
    const verdict: Verdict = { taken: [], unsure: [] }

    for (const result of results) {
      if (this.predatesLogout(() => timeOf(result))) continue
      const { key, updatedAt, data } = result
      const entry = getEntry(this.link.entries(), key)
      if (this.isNewer(updatedAt, entry, () => timeOf(result))) {
        verdict.taken.push(hit.has(key) ? { ...result, isStale: true } : result)
      } else if (
        this.isNewer(updatedAt, entry, () => this.clock.latest(Math.min(updatedAt, since), madeAt))
      ) {
        if (share(serverDataOf(entry), data) !== serverDataOf(entry)) verdict.unsure.push(key)
      }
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

  private isNewer(time: number, entry: Entry | undefined, localTime: () => number) {
    const ours = entry?.state.updatedAt
    if (ours === undefined) return true
    if (localTime() < (this.editedAt.get(entry!.key) ?? -Infinity)) return false
    // A time in the future is not by this clock either. It came with preloaded state.
    const isByServer = this.fromServer.has(entry!.key) || ours > Date.now()
    return (isByServer ? time : localTime()) > ours
  }

  private forget(key: string): void {
    this.fromServer.delete(key)
    this.editedAt.delete(key)
  }
}

export const judgeOf = /* @__PURE__ */ defineFeature('judge', (link: Link) => new Judge(link))
