import { checkFunction, checkOptions } from '../checks.js'
import { abortError } from '../errors.js'
import type { Flight } from '../flight.js'
import type { Kernel } from '../kernel.js'
import { keyOf } from '../key.js'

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
export function lanesPerRegistry<State>(): (flight: Flight) => Map<string, State> {
  const all = new WeakMap<Kernel, Map<string, State>>()
  return ({ kernel }) => all.get(kernel) ?? all.set(kernel, new Map()).get(kernel)!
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

function replace(flight: Flight | undefined): void {
  flight?.kernel.cancel(flight, abortError('A newer request replaced this one'))
}
