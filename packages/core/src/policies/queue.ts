import type { Policy } from '../flight/loader.js'
import { flightOf } from '../flight/policy.js'
import { createLaneNamer, lanesPerRegistry } from './lanes.js'
import type { LaneOptions } from './lanes.js'
import { Pool } from './pool.js'

/** One flight per lane loads at a time, in order. Each starts after the one before has ended. */
export function queue<Arg = unknown>(options: LaneOptions<Arg> = {}): Policy<Arg> {
  const laneOf = createLaneNamer('queue', options)
  const pools = lanesPerRegistry<Pool>()

  return (next) => async (arg, context) => {
    const flight = flightOf(context)
    const lanes = pools(flight.kernel)
    const lane = laneOf(arg)
    const pool = lanes.get(lane) ?? new Pool(1)
    const { ready, release } = pool.enter(flight, context.signal)
    lanes.set(lane, pool)
    // Holding on to the end means that the next load finds this one's outcome in the store.
    flight.whenEnded(() => {
      release()
      if (lanes.get(lane)?.isEmpty) lanes.delete(lane)
    })
    if (ready) await ready
    return next(arg, context)
  }
}
