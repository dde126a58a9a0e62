import { answer, call } from '../../core/src/call.js'
import type { CallOptions } from '../../core/src/call.js'
import { check, checkFunction, checkTags, checkTime } from '../../core/src/checks.js'
import type { Job } from '../../core/src/flight.js'
import type { CallerPromise } from '../../core/src/loader.js'
import { withPolicies } from '../../core/src/policy.js'
import { cancelRequests, checkMatcher } from './actions.js'
import { keyFor } from './keys.js'
import { createLifecycle } from './lifecycle.js'
import { linkOf } from './link.js'
import type { Thunk } from './link.js'
import type { CreateRequest, RequestInternals, RequestOptions } from './request.js'
import { createRequestJob } from './requestJob.js'
import { IDLE, isFresh, selectEntry } from './slice.js'

function defineRequest(
  typePrefix: string,
  loader: Job['load'],
  options: RequestOptions<unknown, unknown> = {},
): RequestInternals {
  const {
    key: identify = (arg) => arg,
    tags,
    staleTime = Infinity,
    cancelOn,
    serializeError,
  } = options
  check(typeof typePrefix === 'string', 'typePrefix', 'a string', typePrefix)
  checkFunction('key', identify)
  checkTime('staleTime', staleTime)
  checkMatcher('cancelOn', cancelOn)
  if (typeof tags !== 'function') checkTags(tags)

  const actions = createLifecycle(typePrefix, serializeError)
  const job = createRequestJob(actions, withPolicies(loader, options.policies), options)
  const keyOfArg = (arg: unknown) => keyFor(typePrefix, identify(arg))

  function request(arg: unknown, callOptions?: CallOptions): Thunk<CallerPromise<unknown>> {
    const key = keyOfArg(arg)
    const force = callOptions?.force
    return ({ scope }, getState, extra) => {
      const link = linkOf(getState, extra)
      const { kernel } = link
      if (!kernel.flights.has(key)) {
        const entry = link.entry(key)
        if (!force && isFresh(entry, staleTime)) return answer(entry.state.data, callOptions, scope)
      }
      const flight = kernel.flightFor(job, key, arg, force)
      if (cancelOn) link.cancellable.add(job)
      return call(flight, callOptions, scope)
    }
  }

  return Object.assign(request, actions, {
    staleTime,
    key: keyOfArg,
    select: (root: unknown, arg: unknown) => selectEntry(root, keyOfArg(arg))?.state ?? IDLE,
    cancel: (arg: unknown) => cancelRequests({ key: keyOfArg(arg) }),
  })
}

/**
 * Declares a request: a thunk creator whose calls share one flight per argument, and whose
 * `isFetching`, `data` and `error` are kept in the store.
 *
 * @example
 * const getUser = createRequest('user', (id: string, { signal }) => fetchUser(id, signal))
 * const user = await store.dispatch(getUser('1'))
 */
export const createRequest = /* @__PURE__ */ Object.assign(defineRequest, {
  withTypes: () => defineRequest,
}) as unknown as CreateRequest
