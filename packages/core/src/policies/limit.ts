import { checkCount } from '../base/checks.js'
import { onAbort } from '../base/onAbort.js'
import type { Policy } from '../flight/loader.js'
import { flightOf } from '../flight/policy.js'
import { Pool } from './pool.js'

/**
 * At most `n` loads run at once among all that share this value, in any store, higher `priority`
 * first. A load that waits for another in the same pool lends it its place.
 */
export function limit(n: number): Policy {
  checkCount('limit', n)
  const pool = new Pool(n, { hasPriorities: true })

  return (next) => async (arg, context) => {
    const { ready, release } = pool.enter(flightOf(context), context.signal)
    // A cancelled loader that never settles must not take its place with it.
    const stopListening = onAbort(context.signal, release)
    try {
      if (ready) await ready
      return await next(arg, context)
    } finally {
      stopListening()
      release()
    }
  }
}
