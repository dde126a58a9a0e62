import { checkTime, MAX_DELAY } from '../base/checks.js'
import { sleep } from '../base/wait.js'
import type { Flight } from '../flight/flight.js'
import type { Policy } from '../flight/loader.js'
import { flightOf } from '../flight/policy.js'
import { createLaneNamer, lanesPerRegistry, supersede, supersedingOnHits } from './lanes.js'
import type { LaneOptions } from './lanes.js'

/** A flight waits `ms` before it loads, and is cancelled if a newer one enters its lane meanwhile. */
export function debounce<Arg = unknown>(ms: number, options: LaneOptions<Arg> = {}): Policy<Arg> {
  checkTime('debounce', ms, MAX_DELAY)
  const laneOf = createLaneNamer('debounce', options)
  const waiting = lanesPerRegistry<Flight>()

  return supersedingOnHits(waiting, laneOf, (next) => async (arg, context) => {
    const flight = flightOf(context)
    const giveUp = supersede(waiting(flight.kernel), laneOf(arg), flight)
    await sleep(ms, context.signal)
    giveUp()
    return next(arg, context)
  })
}
