import { elapsed, isRecent } from '../../core/src/clock.js'
import type { Entry } from './entries.js'
import { IDLE } from './slice.js'

/** Whether a call can be answered from this entry. A failure is never cached. */
export function isFresh(
  entry: Entry | undefined,
  staleTime: number,
  arrivedAt = Infinity,
): boolean {
  const { updatedAt, error } = entry?.state ?? IDLE
  return (
    updatedAt !== undefined &&
    error === undefined &&
    !entry?.isStale &&
    isRecent(updatedAt, arrivedAt, staleTime)
  )
}

/** Knows how long each result has been in one store, which `updatedAt` cannot be trusted to say. */
export class Freshness {
  private readonly arrivals = new Map<string, number>()
  /** When the entries that have no time of their own arrived. */
  private restoredAt = elapsed()

  isFresh(entry: Entry | undefined, staleTime: number): boolean {
    if (!entry || staleTime === Infinity) return isFresh(entry, staleTime)
    return isFresh(entry, staleTime, this.arrivals.get(entry.key) ?? this.restoredAt)
  }

  noteArrival(key: string): void {
    // A whole number takes no memory of its own.
    this.arrivals.set(key, Math.ceil(elapsed()))
  }

  forget(key: string): void {
    this.arrivals.delete(key)
  }

  startOver(): void {
    this.arrivals.clear()
    this.restoredAt = elapsed()
  }
}
