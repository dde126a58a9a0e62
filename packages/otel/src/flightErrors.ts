import { defineFeature, read } from '../../core/src/internal.js'
import type { Flight, Kernel } from '../../core/src/internal.js'

/**
 * What each flight has failed with. The kernel keeps no errors, and the loader's promise does not
 * have them all: a shared thunk, a stream and an outbox end their flights themselves.
 */
export const flightErrorsOf = /* @__PURE__ */ defineFeature('flightErrors', (kernel: Kernel) => {
  const errors = new WeakMap<Flight, unknown>()
  const end = kernel.end.bind(kernel)
  kernel.end = (flight, status, result) => {
    if (status === 'rejected' && !flight.status) errors.set(flight, errorIn(result))
    end(flight, status, result)
  }
  return errors
})

/** A shared thunk ends with its last action. */
function errorIn(result: unknown): unknown {
  return read(result, 'meta', 'requestStatus') === 'rejected' ? read(result, 'error') : result
}
