import { answer, call, isRefused } from '../../core/src/call.js'
import type { CallOptions } from '../../core/src/call.js'
import { checkCount, checkFunction, checkTime } from '../../core/src/checks.js'
import { scopeOf } from '../../core/src/flight.js'
import type { Job } from '../../core/src/flight.js'
import type { CallerPromise } from '../../core/src/loader.js'
import { reportHit, withPolicies } from '../../core/src/policy.js'
import { cancelRequests, checkMatcher, invalidateRequests, SET_DATA } from './actions.js'
import type { Limits } from './actions.js'
import { keyFor } from './keys.js'
import { createLifecycle } from './lifecycle.js'
import { linkOf } from './findLink.js'
import type { Thunk } from './store.js'
import type { CreateRequest, RequestInternals, RequestOptions } from './request.js'
import { createRequestJob } from './requestJob.js'
import { checkSharingOptions, tagsOf } from './sharingOptions.js'
import { IDLE, selectEntry, serverDataOf } from './slice.js'

export function defineRequest(
  typePrefix: string,
  loader: Job['load'],
  options: RequestOptions<unknown, unknown> = {},
): RequestInternals {
  const { key: identify = (arg) => arg, staleTime = Infinity, cancelOn } = options
  checkSharingOptions(typePrefix, options)
  checkTime('staleTime', staleTime)
  checkMatcher('cancelOn', cancelOn)

  const limits = limitsOf(typePrefix, options)
  const actions = createLifecycle(typePrefix, options.serializeError)
  const job = createRequestJob(actions, withPolicies(loader, options.policies), options, limits)
  const keyOfArg = (arg: unknown) => keyFor(typePrefix, identify(arg))

  function ask(
    arg: unknown,
    callOptions: CallOptions | undefined,
    staleTime: number,
  ): Thunk<CallerPromise<unknown>> {
    const key = keyOfArg(arg)
    const force = callOptions?.force
    return ({ scope = scopeOf(callOptions?.signal) }, getState, extra) => {
      const link = linkOf(getState, extra)
      const { kernel } = link
      link.adopt()
      // Read even under `force`: this is where a missing reducer shows.
      const entry = kernel.flights.has(key) ? undefined : link.entry(key)
      const isAdmitted = !isRefused(callOptions?.signal, scope)
      const user = isAdmitted ? scope?.flight : undefined
      if (user) link.holdFor(user, key, limits)

      if (!force && link.freshness.isFresh(entry, staleTime)) {
        if (user) link.dependencies.add(user, key)
        link.hold(key, limits)?.()
        if (isAdmitted) reportHit(options.policies, kernel, arg, user)
        return answer(serverDataOf(entry), callOptions, scope)
      }
      const flight = kernel.flightFor(job, key, arg, force)
      if (cancelOn) link.cancellable.add(job)
      return call(flight, callOptions, scope)
    }
  }

  const request = (arg: unknown, callOptions?: CallOptions) => ask(arg, callOptions, staleTime)
  return Object.assign(request, actions, {
    ask,
    job,
    limits,
    staleTime,
    key: keyOfArg,
    select: (root: unknown, arg: unknown) => selectEntry(root, keyOfArg(arg))?.state ?? IDLE,
    cancel: (arg: unknown) => cancelRequests({ key: keyOfArg(arg) }),
    invalidate: (arg: unknown) => invalidateRequests({ key: keyOfArg(arg) }),
    setData(arg: unknown, payload: unknown) {
      const tags = tagsOf(options.tags, arg)
      const inflight = { key: keyOfArg(arg), typePrefix, tags, limits, updatedAt: Date.now() }
      return { type: SET_DATA, payload, meta: { inflight } }
    },
    patch(arg: unknown, recipe: unknown) {
      checkFunction('A recipe', recipe)
      return { key: keyOfArg(arg), limits, recipe }
    },
  })
}

/** Limits travel in actions, so `Infinity`, which JSON lacks, is left out. */
function limitsOf(
  typePrefix: string,
  { gcTime = Infinity, maxEntries = Infinity },
): Limits | undefined {
  checkTime('gcTime', gcTime)
  checkCount('maxEntries', maxEntries)
  const finite = (value: number) => (value < Infinity ? value : undefined)
  if (Math.min(gcTime, maxEntries) < Infinity)
    return { typePrefix, gcTime: finite(gcTime), maxEntries: finite(maxEntries) }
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
