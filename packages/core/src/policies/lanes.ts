import { checkFunction, checkOptions } from '../checks.js'
import { abortError } from '../errors.js'
import type { Flight } from '../flight.js'
import type { Kernel } from '../kernel.js'
import { keyOf } from '../key.js'
import { withAncestors } from '../lineage.js'
import type { HitAware, Policy } from '../policy.js'

/** Options of the policies that relate the flights of different keys. */
export interface LaneOptions<Arg> {
  /** Names the lane of an argument. Lanes do not affect each other. By default there is one. */
  by?: (arg: Arg) => unknown
}

export function createLaneNamer<Arg>(
  policy: string,
  options: LaneOptions<Arg>,
): (arg: Arg) => string {
  checkOptions(policy, options)
  const { by = () => 0 } = options
  checkFunction('by', by)
  return (arg) => keyOf(by(arg))
}

/** A policy value is shared by every store in the process, so it keeps its lanes per registry. */
export function lanesPerRegistry<State>(): (kernel: Kernel) => Map<string, State> {
  const all = new WeakMap<Kernel, Map<string, State>>()
  return (kernel) => all.get(kernel) ?? all.set(kernel, new Map()).get(kernel)!
}

/**
 * Gives the lane to the newer of its holder and `flight`, and cancels the other. The newcomer is
 * not always the newer one: an older flight comes by again when it retries.
 *
 * @returns The function that gives the lane up before the flight ends.
 */
export function supersede(lanes: Map<string, Flight>, lane: string, flight: Flight): () => void {
  const giveUp = () => {
    if (lanes.get(lane) === flight) lanes.delete(lane)
  }
  const holder = lanes.get(lane)
  const loser = holder && holder.lastCall > flight.lastCall ? flight : holder
  if (loser !== flight) {
    lanes.set(lane, flight)
    flight.whenEnded(giveUp)
    // Going back to a flight that is still running makes it the newest again.
    flight.whenJoined(() => lanes.get(lane) !== flight && replace(lanes.get(lane)))
  }
  if (holder !== flight) replace(loser)
  return giveUp
}

/** Makes a call that a cache answers cancel its lane's holder, as any newer call does. */
export function supersedingOnHits<Arg>(
  holders: (kernel: Kernel) => Map<string, Flight>,
  laneOf: (arg: Arg) => string,
  policy: Policy<Arg>,
): Policy<Arg> & HitAware<Arg> {
  function onHit(kernel: Kernel, arg: Arg, caller: Flight | undefined): void {
    const holder = holders(kernel).get(laneOf(arg))
    // A loader may read another key of its own request.
    if (holder && !(caller && withAncestors([caller]).has(holder))) replace(holder)
  }
  return Object.assign(policy, { onHit })
}

function replace(flight: Flight | undefined): void {
  flight?.kernel.cancel(flight, abortError('A newer request replaced this one'))
}
