import { call } from './call.js'
import { check, checkFunction, checkTags } from './checks.js'
import { scopeOfSignal } from './flight.js'
import type { FlightContext, Job, Scope } from './flight.js'
import type { Kernel } from './kernel.js'
import type { Run } from './loader.js'
import { withPolicies } from './policy.js'

/** Makes the `run` of a registry, or, given a scope, of a loader. */
export function createRun(kernel: Kernel, scope?: Scope): Run<FlightContext> {
  return (key, load, options) => {
    check(typeof key === 'string', 'A key', 'a string, such as keyOf(value)', key)
    checkFunction('A loader', load)
    checkTags(options?.tags)
    const job: Job = {
      load: withPolicies((_, context) => load(context), options?.policies),
      tagsOf: () => options?.tags,
    }
    return call(kernel.flightFor(job, key, key), options, scope)
  }
}

export function createContext(scope: Scope): FlightContext {
  const { flight } = scope
  const context: FlightContext = {
    // An own getter, unlike a class's, survives `{ ...context }`.
    get signal() {
      const signal = scope.signal ?? flight.signal
      scopeOfSignal.set(signal, scope)
      return signal
    },
    key: flight.key,
    run: createRun(flight.kernel, scope),
    flight,
  }
  flight.kernel.extendContext?.(context, scope)
  return context
}
