import type { Flight } from '../flight/flight.js'
import type { Policy } from '../flight/loader.js'
import { flightOf } from '../flight/policy.js'
import { createLaneNamer, lanesPerRegistry, supersede, supersedingOnHits } from './lanes.js'
import type { LaneOptions } from './lanes.js'

/** A newer flight cancels the older ones in its lane. */
export function latest<Arg = unknown>(options: LaneOptions<Arg> = {}): Policy<Arg> {
  const laneOf = createLaneNamer('latest', options)
  const running = lanesPerRegistry<Flight>()

  return supersedingOnHits(running, laneOf, (next) => (arg, context) => {
    const flight = flightOf(context)
    supersede(running(flight.kernel), laneOf(arg), flight)
    return next(arg, context)
  })
}
