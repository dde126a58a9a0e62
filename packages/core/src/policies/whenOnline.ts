import type { Policy } from '../policy.js'
import { browserOnline, checkSource } from '../source.js'
import type { Source } from '../source.js'
import { waitFor } from '../wait.js'

/** Waits to load while the browser is offline, or while a `source` of your own says so. */
export function whenOnline(source: Source = browserOnline): Policy {
  checkSource('The argument of whenOnline()', source)

  return (next) => async (arg, context) => {
    while (!source.isActive())
      await waitFor(context.signal, (wake) => source.subscribe(() => source.isActive() && wake()))
    return next(arg, context)
  }
}
