import { nanoid } from '@reduxjs/toolkit'
import type { Action } from '@reduxjs/toolkit'
import { findFlights } from '../../core/src/cancel.js'
import { defer } from '../../core/src/defer.js'
import type { Flight, Job } from '../../core/src/flight.js'
import type { Kernel } from '../../core/src/kernel.js'
import { isMatch, isOwnAction, restored } from './actions.js'
import type { ActionMatcher, InflightAction, Limits } from './actions.js'
import { Dependencies } from './dependencies.js'
import type { Entries, Entry } from './entries.js'
import { Retention } from './retention.js'
import { entriesOf, isSameSlice, selectEntry, sliceOf } from './slice.js'
import type { InflightState } from './slice.js'
import type { Store } from './store.js'

export interface RequestJob extends Job {
  readonly typePrefix: string
  readonly cancelOn?: ActionMatcher
  /** Whether a flight's result only adds to the stored one, whose age and sources therefore stay. */
  isExtension?(flight: Flight): boolean
}

/** Ties one registry to one store. Everything that is per store, yet not plain data, lives here. */
export class Link {
  readonly kernel: Kernel
  readonly store: Store
  readonly resetOn?: ActionMatcher
  readonly dependencies: Dependencies
  /** By `typePrefix`, for the requests that have limits. */
  readonly retentions = new Map<string | undefined, Retention>()
  /** The jobs with a `cancelOn` that may have a flight, so that no action scans all flights. */
  readonly cancellable = new Set<RequestJob>()
  /** Tells hooks that these keys, or all, may need loading again. */
  onStale?: (keys?: string[]) => void
  /** Set by the first optimistic write, so that apps without one do not bundle it. */
  overlay?: { amend(action: InflightAction): InflightAction; reapply(): void }
  private readonly id = nanoid()
  /** The slice as last seen. */
  private known: InflightState | undefined
  /** Whether the action now on its way to the reducer is one of this library's. */
  private isWriting = false

  constructor(kernel: Kernel, store: Store, resetOn?: ActionMatcher) {
    this.kernel = kernel
    this.store = store
    this.resetOn = resetOn
    this.dependencies = new Dependencies(kernel)
    this.known = sliceOf(store.getState())
    this.dependencies.rebuild(entriesOf(store.getState()))
  }

  entry(key: string): Entry | undefined {
    return selectEntry(this.store.getState(), key)
  }

  /** All entries, fit to be searched. */
  entries(): Entries | undefined {
    this.adopt()
    return entriesOf(this.store.getState())
  }

  requestIdOf(flight: Flight): string {
    return this.id + flight.id
  }

  /** Shields an entry from its request's limits, if it has any, until the result is called. */
  hold(key: string, limits: Limits | undefined): (() => void) | undefined {
    if (!limits) return
    const retention = this.retentions.get(limits.typePrefix) ?? new Retention(this.store, limits)
    this.retentions.set(limits.typePrefix, retention)
    return retention.hold(key)
  }

  /** Holds an entry until the flight has ended and its callers have woken. */
  holdFor(flight: Flight, key: string, limits: Limits | undefined): void {
    const release = flight.status ? undefined : this.hold(key, limits)
    if (release) flight.whenEnded(() => defer(release))
  }

  /** Passes an action on, and repairs the slice if a stranger, such as redux-persist, replaces it. */
  pass(action: InflightAction, next: (action: Action) => unknown): unknown {
    const wasWriting = this.isWriting
    // A subscriber may dispatch while the action that replaced the slice is still under way.
    this.adopt()
    this.isWriting = isOwnAction(action)
    try {
      return next(this.overlay?.amend(action) ?? action)
    } finally {
      this.adopt()
      this.isWriting = wasWriting
    }
  }

  /** Makes the slice agree with the flights that really run. */
  repair(): void {
    const running = findFlights(this.kernel)
      .filter((flight) => flight.hasStarted && flight.job.isStored)
      .map(({ key, typePrefix, tags }) => ({ key, typePrefix, tags }))
    this.store.dispatch(restored(running))
    this.dependencies.rebuild(this.entries())
    this.overlay?.reapply()
    this.retentions.forEach((retention) => retention.discover())
  }

  /** The jobs whose `cancelOn` matches. */
  jobsCancelledBy(action: Action): RequestJob[] {
    return [...this.cancellable].filter((job) => isMatch(job.cancelOn, action))
  }

  /** Repairs the slice if it has changed by another hand since it was last seen. */
  adopt(): void {
    const slice = sliceOf(this.store.getState())
    const { known } = this
    this.known = slice
    if (this.isWriting || isSameSlice(slice, known)) return
    this.repair()
    this.onStale?.()
  }
}
