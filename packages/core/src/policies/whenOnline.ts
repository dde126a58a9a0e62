import { browserOnline, checkSource } from '../base/source.js'
import type { Source } from '../base/source.js'
import { waitFor } from '../base/wait.js'
import type { Policy } from '../flight/loader.js'

/** Waits to load while the browser is offline, or while a `source` of your own says so. */
export function whenOnline(source: Source = browserOnline): Policy {
  checkSource('The argument of whenOnline()', source)

  return (next) => async (arg, context) => {
    while (!source.isActive())
      await waitFor(context.signal, (wake) => source.subscribe(() => source.isActive() && wake()))
    return next(arg, context)
  }
}
