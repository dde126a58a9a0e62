import { nanoid } from '@reduxjs/toolkit'
import type { Action } from '@reduxjs/toolkit'
import { createTable, Events } from '../../../core/src/internal.js'
import type { FeatureHost, Flight, Kernel } from '../../../core/src/internal.js'
import type { Entries, Entry } from '../slice/entries.js'
import { entriesOf, isSameSlice, isWiped, selectEntry, sliceOf } from '../slice/slice.js'
import type { InflightState } from '../slice/slice.js'
import { isOwnAction, repairSlice, resetRequests } from './actions.js'
import type { InflightAction } from './actions.js'
import type { Actor, LinkEvents } from './linkEvents.js'
import { isStored } from './types.js'
import type { Store } from './types.js'

type Handler = (action: InflightAction) => unknown

/**
 * Ties one registry to one store, and is what a store's features attach to. It carries actions to
 * the reducer, and says what has happened to the slice.
 */
export class Link implements FeatureHost {
  readonly kernel: Kernel
  readonly store: Store
  readonly events = new Events<LinkEvents>()
  readonly features = createTable<object>()
  /** Set while a flight dispatches an action, and so during all that reacts to it at once. */
  actor?: Actor
  /** Whether results may be on their way from a server, so that having none proves nothing. */
  expectsResults = false
  /** Told when the store answers a call or a mount. As an event, it would slow that by a sixth. */
  onHit?: () => void
  /** Takes an action through the interceptors, and on to the reducer. */
  handle: Handler = (action) => this.pass(action)
  private readonly interceptors: ((next: Handler) => Handler)[] = []
  private readonly next: (action: Action) => unknown
  /** The slice as last seen. */
  private known: InflightState | undefined
  /** The action that is now on its way to the reducer. */
  private passing?: InflightAction
  private madeId?: string

  constructor(kernel: Kernel, store: Store, next: (action: Action) => unknown) {
    this.kernel = kernel
    this.store = store
    this.next = next
    this.known = sliceOf(store.getState())
    // A call made in reaction to a logout must not join a flight from before it.
    kernel.events.on('asking', () => this.catchUp())
  }

  /** Tells this store's actions from another's. Prerendering forbids making it with the store. */
  get id(): string {
    return (this.madeId ??= nanoid())
  }

  /** Lets a feature change, drop or surround actions, as a middleware does. Later ones come inside. */
  intercept(interceptor: (next: Handler) => Handler, place?: { isOutermost: true }): void {
    this.interceptors[place ? 'unshift' : 'push'](interceptor)
    const pass: Handler = (action) => this.pass(action)
    this.handle = this.interceptors.reduceRight((next, each) => each(next), pass)
  }

  entry(key: string): Entry | undefined {
    // A reducer that has just been injected makes its slice on the next action.
    if (sliceOf(this.store.getState()) === undefined) this.store.dispatch(repairSlice([], this.id))
    return selectEntry(this.store.getState(), key)
  }

  /** The entries as they stand. Call `catchUp` first where another hand may have changed them. */
  entries(): Entries | undefined {
    return entriesOf(this.store.getState())
  }

  requestIdOf(flight: Flight): string {
    return this.id + flight.id
  }

  /** Whether the action is about one of this store's flights. */
  isAuthorOf(action: InflightAction): boolean {
    return action === this.actor?.announced || !!action.meta?.requestId?.startsWith(this.id)
  }

  /** Runs `work`, so that the resets and invalidations that it causes know where they come from. */
  actAs<Result>(actor: Actor, work: () => Result): Result {
    // What has happened already is not this actor's doing.
    this.catchUp()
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
    return this.actAs({ flight, isAnnouncing: true, announced: action }, () =>
      this.store.dispatch(action),
    )
  }

  /** Makes the slice agree with the flights that really run. */
  repair(): void {
    const running = [...this.kernel.flights.values()]
      .filter((flight) => flight.hasStarted && isStored(flight))
      .map(({ key, typePrefix, tags }) => ({ key, typePrefix, tags }))
    this.store.dispatch(repairSlice(running, this.id))
    this.events.emit('repaired')
  }

  /**
   * Reports a change to the slice by another hand, if there has been one. Subscribers hear of an
   * action before it returns here, so whatever they may call begins with this.
   */
  catchUp(): void {
    const slice = sliceOf(this.store.getState())
    const { known, passing } = this
    if (slice === known) return
    this.known = slice
    if (isSameSlice(slice, known) || passing?.type === resetRequests.type) return

    // Without an action this is time travel, which may well lead to the first state.
    if (passing && passing.type !== repairSlice.type && known && isWiped(slice)) {
      this.events.emit('wiped', known.entries)
    } else if (!passing || !isOwnAction(passing)) {
      this.events.emit('replaced')
      this.repair()
      this.events.emit('restored')
    }
  }

  private pass(action: InflightAction): unknown {
    this.catchUp()
    const outer = this.passing
    this.passing = action
    const change = action.meta?.inflight
    try {
      if (change) this.events.emit('changing', change, action)
      return this.next(action)
    } finally {
      this.catchUp()
      this.passing = outer
    }
  }
}
