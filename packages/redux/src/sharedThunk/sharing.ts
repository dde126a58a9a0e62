import { defineFeature, findCycle, isRefused, parentOf } from '../../../core/src/internal.js'
import type { Flight, Kernel } from '../../../core/src/internal.js'
import { isForcedFromAbove, isReloadingDeeply, reloadDeeply } from '../chains/deepReload.js'
import { keyIfPossible } from '../request/keys.js'
import type { ThunkHost } from './host.js'
import { join, moveCallers } from './join.js'
import { isWatchable, JoinWatcher } from './joinWatcher.js'
import { ThunkRun } from './run.js'
import type { Definition, Turn } from './run.js'
import { sideFlightsOf } from './sideFlights.js'
import type { SharedCallOptions } from './types.js'

/**
 * Decides which run each call of one thunk, in one store, gets. The kernel has one flight for a key,
 * so a run that starts beside an older one of its key is a side flight, under a made-up key.
 */
class Sharing {
  private readonly definition: Definition
  private readonly kernel: Kernel
  private readonly share: boolean | 'latest'
  private readonly watcher?: JoinWatcher
  /** For a key whose newest run is a side flight, the key that this flight has in the kernel. */
  private readonly sideKeys = new Map<string, string>()
  private turn: Turn = {}
  /** The latest call's flight, if it has to wait for an older run to end. */
  private waiting?: Flight

  constructor(definition: Definition, { kernel, getState }: ThunkHost) {
    this.definition = definition
    this.kernel = kernel
    this.share = definition.options?.share ?? true
    if (process.env.NODE_ENV !== 'production' && this.share && isWatchable(getState))
      this.watcher = new JoinWatcher(definition, getState)
  }

  call(host: ThunkHost, arg: unknown, options: SharedCallOptions) {
    const { signal, force } = options
    const { definition, kernel } = this
    const { link } = host
    // A test may use one mock `dispatch` with many a `getState`.
    const watcher = this.watcher?.getState === host.getState ? this.watcher : undefined
    const run = new ThunkRun(definition, host, arg, watcher)
    const key = this.share ? keyIfPossible(run.typePrefix, definition.options?.key, arg) : undefined
    const isAdmitted = !isRefused(signal, link && host.scope)
    if (isAdmitted && key !== this.turn.key) this.startWaitingRun(host)

    const turnBefore = this.turn
    const turn = key !== undefined && key === turnBefore.key ? turnBefore : { key }
    this.turn = run.turn = turn
    let flight: Flight
    if (key === undefined) flight = kernel.privateFlight(run, run.typePrefix, arg)
    else if (isAdmitted) flight = this.flightFor(run, host, key, !!force)
    else flight = this.flightForRefusal(run, key)
    if (isAdmitted) {
      if (force === 'deep' && link) reloadDeeply(link, flight)
      watcher?.noteCall(flight.job, flight.job !== run)
    }
    const promise = join(flight, host, arg, options)

    if (this.turn === turn) {
      // A call that was refused before its `pending` has come between nothing.
      if (!isAdmitted || (flight.status && !(flight.job as ThunkRun).hasAnnounced))
        this.turn = turnBefore
      else if (!flight.hasStarted) this.noteWaiting(flight)
    }
    return promise
  }

  /** The flight that a call joins, or a new one. */
  private flightFor(run: ThunkRun, host: ThunkHost, key: string, force: boolean): Flight {
    const { kernel } = this
    const parent = parentOf(host.scope)
    const isForced = (!!host.link && isForcedFromAbove(host.link, parent, key)) || force
    const place = this.sideKeys.get(key) ?? key
    const flight = kernel.flightFor(run, place, run.arg, isForced)
    const running = kernel.flights.get(place)
    const isNew = flight.job === run
    if (running) {
      // RTK lets a thunk dispatch itself, and it must not wait for itself.
      if (parent && findCycle(parent, flight))
        return kernel.privateFlight(run, run.typePrefix, run.arg)
      if (!this.isOpen(isNew ? running : flight)) return this.sideFlight(run, host, key)
    }
    if (isNew && place !== key) this.adopt(flight, host, key)
    return flight
  }

  /** A call that is aborted already must leave the running flights, and `sideKeys`, as they are. */
  private flightForRefusal(run: ThunkRun, key: string): Flight {
    return this.kernel.flightFor(run, this.sideKeys.get(key) ?? key, run.arg)
  }

  /** Whether the current call may join this flight, or wait behind it. */
  private isOpen({ job }: Flight): boolean {
    const run = job as ThunkRun
    // Two thunks may have one prefix.
    if (run.definition !== this.definition) return false
    return run.turn === this.turn || !this.dependsOnOrder(run)
  }

  /** Whether it matters to the app which argument this thunk was last called with. */
  private dependsOnOrder(run: ThunkRun): boolean {
    return this.share === 'latest' || run.hasDispatched
  }

  private noteWaiting(flight: Flight): void {
    if (this.waiting === flight) return
    this.waiting = flight
    flight.whenEnded(() => {
      if (this.waiting === flight) this.waiting = undefined
    })
  }

  /** Left to wait, a forced call would begin after the call that is about to be made, and undo it. */
  private startWaitingRun(host: ThunkHost): void {
    const { waiting } = this
    this.waiting = undefined
    if (!waiting || waiting.hasStarted || waiting.cancelledBy || !waiting.callers.size) return
    const run = waiting.job as ThunkRun
    const { current } = waiting
    if (current !== waiting && !this.dependsOnOrder(current.job as ThunkRun)) return
    const flight = this.sideFlight(run, host, run.turn!.key!)
    if (host.link && isReloadingDeeply(host.link, waiting)) reloadDeeply(host.link, flight)
    moveCallers(waiting, flight)
  }

  private sideFlight(run: ThunkRun, host: ThunkHost, key: string): Flight {
    const flight = this.kernel.privateFlight(run, run.typePrefix, run.arg)
    this.adopt(flight, host, key)
    return flight
  }

  /** Makes a flight with a made-up key the one that later calls of `key` find. */
  private adopt(flight: Flight, { link }: ThunkHost, key: string): void {
    const { kernel, sideKeys } = this
    flight.isPrivate = true
    sideKeys.set(key, flight.key)
    if (link) sideFlightsOf(link).add(key, flight)
    flight.whenEnded(() => {
      if (sideKeys.get(key) === flight.key && !kernel.flights.has(flight.key)) sideKeys.delete(key)
    })
  }
}

const sharingsOf = /* @__PURE__ */ defineFeature(
  'sharedThunks',
  (_: Kernel) => new WeakMap<Definition, Sharing>(),
)

export function sharingOf(definition: Definition, host: ThunkHost): Sharing {
  const sharings = sharingsOf(host.kernel)
  let sharing = sharings.get(definition)
  if (!sharing) sharings.set(definition, (sharing = new Sharing(definition, host)))
  return sharing
}
