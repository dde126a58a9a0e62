import { call } from './call.js'
import { check, checkFunction, checkTags } from './checks.js'
import type { FlightContext, Job, Scope } from './flight.js'
import type { Kernel } from './kernel.js'
import type { Run } from './loader.js'

/** Makes the `run` of a registry, or, given a scope, of a loader. */
export function createRun(kernel: Kernel, scope?: Scope): Run<FlightContext> {
  return (key, load, options) => {
    check(typeof key === 'string', 'A key', 'a string, such as keyOf(value)', key)
    checkFunction('A loader', load)
    checkTags(options?.tags)
    const job: Job = { load: (_, context) => load(context), tagsOf: () => options?.tags }
    return call(kernel.flightFor(job, key, key), options, scope)
  }
}

export function createContext(scope: Scope): FlightContext {
  const { flight } = scope
  const context: FlightContext = {
    // An own getter, unlike a class's, survives `{ ...context }`.
    get signal() {
      return scope.signal ?? flight.signal
    },
    key: flight.key,
    run: createRun(flight.kernel, scope),
    flight,
  }
  flight.kernel.extendContext?.(context, scope)
  return context
}
