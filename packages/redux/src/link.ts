import { nanoid } from '@reduxjs/toolkit'
import type { Action } from '@reduxjs/toolkit'
import { findFlights } from '../../core/src/cancel.js'
import { defer } from '../../core/src/defer.js'
import { Events } from '../../core/src/events.js'
import type { Flight, Job } from '../../core/src/flight.js'
import type { Kernel } from '../../core/src/kernel.js'
import { isMatch, isOwnAction, resetRequests, restored } from './actions.js'
import type { ActionMatcher, InflightAction, Limits } from './actions.js'
import { Dependencies } from './dependencies.js'
import type { Entries, Entry } from './entries.js'
import { Freshness } from './freshness.js'
import type { Actor, LinkEvents } from './linkEvents.js'
import { OtherStores } from './otherStores.js'
import { Retention } from './retention.js'
import { entriesOf, isSameSlice, isWiped, selectEntry, sliceOf } from './slice.js'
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
  readonly events = new Events<LinkEvents>()
  readonly freshness = new Freshness()
  readonly otherStores = new OtherStores(this)
  /** Set while a flight dispatches an action, and so during all that reacts to it at once. */
  actor?: Actor
  /** How often everything has been reset. */
  logouts = 0
  /** Set by the first optimistic write, so that apps without one do not bundle it. */
  overlay?: { amend(action: InflightAction): InflightAction; reapply(): void }
  readonly id = nanoid()
  /** The slice as last seen. */
  private known: InflightState | undefined
  /** The action that is now on its way to the reducer. */
  private passing?: InflightAction
  /** The count of logouts when redux-persist began to read its storage. */
  private logoutsAtPersist = Infinity

  constructor(kernel: Kernel, store: Store, resetOn?: ActionMatcher) {
    this.kernel = kernel
    this.store = store
    this.resetOn = resetOn
    this.dependencies = new Dependencies(kernel)
    this.known = sliceOf(store.getState())
    this.dependencies.rebuild(entriesOf(store.getState()))
  }

  entry(key: string): Entry | undefined {
    // A reducer that has just been injected makes its slice on the next action.
    if (sliceOf(this.store.getState()) === undefined) this.store.dispatch(restored([], this.id))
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

  /** Runs `work`, so that the resets and invalidations that it causes know where they come from. */
  actAs<Result>(actor: Actor, work: () => Result): Result {
    // What has happened already is not this actor's doing.
    this.adopt()
    const outer = this.actor
    this.actor = actor
    try {
      return work()
    } finally {
      this.actor = outer
    }
  }

  /** Dispatches one of a flight's lifecycle actions. */
  announce(flight: Flight, action: Action): unknown {
    return this.actAs({ flight, isAnnouncing: true }, () => this.store.dispatch(action))
  }

  /** Shields an entry from its request's limits, if it has any, until the result is called. */
  hold(key: string, limits: Limits | undefined): (() => void) | undefined {
    if (!limits) return
    const retention = this.retentions.get(limits.typePrefix) ?? new Retention(this, limits)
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
    const outer = this.passing
    // A subscriber may dispatch while the action that replaced the slice is still under way.
    this.adopt()
    this.passing = action
    if (action.type === 'persist/PERSIST') this.logoutsAtPersist = this.logouts
    try {
      return next(this.overlay?.amend(action) ?? action)
    } finally {
      this.adopt()
      this.passing = outer
    }
  }

  /** Makes the slice agree with the flights that really run. */
  repair(): void {
    const running = findFlights(this.kernel)
      .filter((flight) => flight.hasStarted && flight.job.isStored)
      .map(({ key, typePrefix, tags }) => ({ key, typePrefix, tags }))
    this.store.dispatch(restored(running, this.id))
    this.dependencies.rebuild(this.entries())
    this.overlay?.reapply()
    this.retentions.forEach((retention) => retention.discover())
  }

  /** The jobs whose `cancelOn` matches. */
  jobsCancelledBy(action: Action): RequestJob[] {
    return [...this.cancellable].filter((job) => isMatch(job.cancelOn, action))
  }

  /** Deals with a slice that has changed by another hand since it was last seen. */
  adopt(): void {
    const slice = sliceOf(this.store.getState())
    const { known, passing } = this
    this.known = slice
    if (isSameSlice(slice, known) || passing?.type === resetRequests.type) return

    // Without an action this is time travel, which may well lead to the first state.
    if (passing && known && (isWiped(slice) || this.isFromBeforeLogout(passing))) {
      this.freshness.startOver()
      this.retentions.forEach(({ unused }) => unused.clear())
      this.dependencies.rebuild(undefined)
      this.store.dispatch(resetRequests())
    } else if (!passing || !isOwnAction(passing)) {
      this.freshness.startOver()
      this.repair()
      this.events.emit('restored', undefined)
    }
  }

  /** Whether this action brings saved state that redux-persist began to read before a logout. */
  private isFromBeforeLogout({ type }: Action): boolean {
    if (type !== 'persist/REHYDRATE') return false
    const { logoutsAtPersist } = this
    this.logoutsAtPersist = Infinity
    return logoutsAtPersist < this.logouts
  }
}
