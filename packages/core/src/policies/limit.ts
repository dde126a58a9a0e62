import { checkCount } from '../checks.js'
import { flightOf } from '../policy.js'
import type { Policy } from '../policy.js'
import { Pool } from './pool.js'

/**
 * At most `n` loads run at once among all that share this value, in any store, higher `priority`
 * first. A load that waits for another in the same pool lends it its place.
 */
export function limit(n: number): Policy {
  checkCount('limit', n)
  const pool = new Pool(n, (flight) => flight.priority ?? 0)

  return (next) => async (arg, context) => {
    const { ready, release } = pool.enter(flightOf(context), context.signal)
    try {
      if (ready) await ready
      return await next(arg, context)
    } finally {
      release()
    }
  }
}
