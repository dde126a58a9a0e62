import type { CallerPromise, CallOptions } from '../../../core/src/index.js'
import {
  answer,
  call,
  checkCount,
  checkFunction,
  checkTime,
  isRefused,
  reportHit,
  scopeOf,
  withPolicies,
} from '../../../core/src/internal.js'
import type { Flight, Job } from '../../../core/src/internal.js'
import { dependenciesOf } from '../chains/dependencies.js'
import { holdEntry, holdEntryFor } from '../retention/retention.js'
import { freshnessOf } from '../slice/freshness.js'
import { IDLE, selectEntry, serverDataOf } from '../slice/slice.js'
import { cancelRequests, invalidateRequests, SET_DATA } from '../store/actions.js'
import type { Limits } from '../store/actions.js'
import { scopeOfDispatch } from '../store/context.js'
import { linkOf } from '../store/findLink.js'
import type { Link } from '../store/link.js'
import { checkMatcher } from '../store/matcher.js'
import type { Thunk } from '../store/types.js'
import { cancelOnOf } from './cancelOn.js'
import { keyFor } from './keys.js'
import { createLifecycle } from './lifecycle.js'
import { createRequestJob } from './requestJob.js'
import { checkSharingOptions, tagsOf } from './sharingOptions.js'
import type { CreateRequest, RequestInternals, RequestJob, RequestOptions } from './types.js'

export function defineRequest(
  typePrefix: string,
  loader: Job['load'],
  options: RequestOptions<unknown, unknown> = {},
  isExtension?: RequestJob['isExtension'],
): RequestInternals {
  const { key: identify = (arg) => arg, staleTime = Infinity, cancelOn } = options
  checkSharingOptions(typePrefix, options)
  checkTime('staleTime', staleTime)
  checkMatcher('cancelOn', cancelOn)

  const limits = limitsOf(typePrefix, options)
  const actions = createLifecycle(typePrefix, options.serializeError)
  const job = createRequestJob(actions, withPolicies(loader, options.policies), {
    ...options,
    limits,
    isExtension,
  })
  const keyOfArg = (arg: unknown) => keyFor(typePrefix, identify(arg))

  function ask(
    arg: unknown,
    callOptions: CallOptions | undefined,
    staleTime: number,
  ): Thunk<CallerPromise<unknown>> {
    const key = keyOfArg(arg)
    const force = callOptions?.force
    return (dispatch, getState, extra) => {
      const link = linkOf(getState, extra)
      const { kernel } = link
      const scope = scopeOfDispatch(link, dispatch) ?? scopeOf(callOptions?.signal)
      link.catchUp()
      // Read even under `force`: this is where a missing reducer shows.
      const entry = kernel.flights.has(key) ? undefined : link.entry(key)
      const isAdmitted = !isRefused(callOptions?.signal, scope)
      const user = isAdmitted ? scope?.flight : undefined
      if (user) holdEntryFor(user, link, key, limits)

      if (!force && freshnessOf(link).isFresh(entry, staleTime)) {
        if (user) dependenciesOf(link).noteUse(user, key)
        holdEntry(link, key, limits)?.()
        if (isAdmitted) reportHit(options.policies, kernel, arg, user)
        return answer(serverDataOf(entry), callOptions, scope)
      }
      return call(flightOfRequest(link, job, key, arg, force), callOptions, scope)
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

/** The flight that a call of a request joins or starts. */
export function flightOfRequest(
  link: Link,
  job: RequestJob,
  key: string,
  arg: unknown,
  force?: boolean,
): Flight {
  const flight = link.kernel.flightFor(job, key, arg, force)
  if (job.cancelOn) cancelOnOf(link).watch(job)
  return flight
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

function definePlainRequest(...[typePrefix, loader, options]: Parameters<typeof defineRequest>) {
  return defineRequest(typePrefix, loader, options)
}

/**
 * Declares a request: a thunk creator whose calls share one flight per argument, and whose
 * `isFetching`, `data` and `error` are kept in the store.
 *
 * @example
 * const getUser = createRequest('user', (id: string, { signal }) => fetchUser(id, signal))
 * const user = await store.dispatch(getUser('1'))
 */
export const createRequest = /* @__PURE__ */ Object.assign(definePlainRequest, {
  withTypes: () => definePlainRequest,
}) as unknown as CreateRequest
