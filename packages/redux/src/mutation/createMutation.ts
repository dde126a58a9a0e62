import type { CallOptions, Filter } from '../../../core/src/index.js'
import {
  call,
  check,
  checkFilter,
  checkFunction,
  defineFeature,
  withPolicies,
} from '../../../core/src/internal.js'
import type { Flight, Job } from '../../../core/src/internal.js'
import { keyIfPossible } from '../request/keys.js'
import { announce, createLifecycle } from '../request/lifecycle.js'
import { checkSharingOptions, tagsOf } from '../request/sharingOptions.js'
import type { PatchInternals } from '../request/types.js'
import { holdEntryFor } from '../retention/retention.js'
import { invalidateRequests } from '../store/actions.js'
import { scopeOfDispatch } from '../store/context.js'
import { linkOf, linkOfFlight } from '../store/findLink.js'
import type { Link } from '../store/link.js'
import { logoutsOf } from '../store/logout.js'
import type { StoreJob, Thunk } from '../store/types.js'
import { countingAttempts, mayHaveArrived } from './attempts.js'
import { overlayOf } from './overlay.js'
import type { WriteOutcome } from './overlay.js'
import type { CreateMutation, MutationOptions } from './types.js'

/** A mutation's latest call, which an equal one may join while it runs, and until a logout. */
interface LatestCall {
  readonly key?: string
  readonly flight: Flight
  logouts: number
}

const latestCallsOf = /* @__PURE__ */ defineFeature(
  'latestWrites',
  (_: Link) => new Map<Job, LatestCall>(),
)

function defineMutation(
  typePrefix: string,
  loader: Job['load'],
  options: MutationOptions<unknown, unknown, unknown> = {},
) {
  checkSharingOptions(typePrefix, options)
  checkFunction('A loader', loader)
  const { invalidates = [], optimistic = () => [], dedupe = true } = options
  checkFunction('optimistic', optimistic)
  if (typeof invalidates !== 'function') listFilters(invalidates)

  const actions = createLifecycle(typePrefix, options.serializeError)
  const patchEnders = new WeakMap<Flight, (outcome: WriteOutcome) => void>()

  const job: StoreJob = {
    typePrefix,
    isWrite: true,
    load: withPolicies(countingAttempts(loader), options.policies),
    tagsOf: (arg) => tagsOf(options.tags, arg),
    onStart(flight) {
      const link = linkOfFlight(flight)
      const logouts = logoutsOf(link).count
      announce(actions, flight)
      if (flight.status) return
      if (logoutsOf(link).count !== logouts) {
        // This write is the logout. A second click may join it, but it has no data left to patch.
        const latest = latestCallsOf(link).get(job)
        if (latest?.flight === flight) latest.logouts = logoutsOf(link).count
        return
      }
      const patches = optimistic(flight.arg) as PatchInternals[]
      const isValid = Array.isArray(patches) && patches.every((patch) => patch?.recipe)
      check(isValid, 'The result of optimistic', 'an array of request.patch(arg, recipe)', patches)
      if (!patches.length) return
      const overlay = overlayOf(link)
      // Registered before they are shown, in case a subscriber cancels the write.
      patchEnders.set(flight, overlay.add(patches))
      for (const { key, limits } of patches)
        if (link.entry(key)) holdEntryFor(flight, link, key, limits)
      overlay.show(patches.map(({ key }) => key))
    },
    onEnd(flight, result) {
      const link = linkOfFlight(flight)
      const outcome = outcomeOf(flight)
      if (latestCallsOf(link).get(job)?.flight === flight) latestCallsOf(link).delete(job)
      link.actAs({ flight, isAnnouncing: false }, () => {
        logErrors(() => patchEnders.get(flight)?.(outcome))
        if (outcome === 'refused') return
        logErrors(() => {
          const { arg } = flight
          const filters =
            outcome === 'accepted' ? filtersFor(result, arg) : filtersWithoutResult(arg)
          for (const filter of filters) link.store.dispatch(invalidateRequests(filter))
        })
      })
      logErrors(() => announce(actions, flight, result))
      return result
    },
  }

  /** What a write with an unknown outcome may have changed, as far as that needs no result. */
  function filtersWithoutResult(arg: unknown): Filter[] {
    try {
      return filtersFor(undefined, arg)
    } catch {
      return []
    }
  }

  function filtersFor(result: unknown, arg: unknown): Filter[] {
    return listFilters(typeof invalidates === 'function' ? invalidates(result, arg) : invalidates)
  }

  function mutation(arg: unknown, callOptions?: CallOptions): Thunk {
    const key = dedupe ? keyIfPossible(typePrefix, options.key, arg) : undefined
    return (dispatch, getState, extra) => {
      const link = linkOf(getState, extra)
      const { kernel } = link
      const scope = scopeOfDispatch(link, dispatch)
      link.catchUp()
      const logouts = logoutsOf(link).count
      const latest = latestCallsOf(link).get(job)
      const isRepeat = key !== undefined && latest?.key === key && latest.logouts === logouts
      if (isRepeat && !latest.flight.cancelledBy) {
        return call(latest.flight, callOptions, scope)
      }
      // A, B, A is three writes, so the argument alone cannot be a flight's key.
      const flight = kernel.privateFlight(job, key ?? typePrefix, arg)
      latestCallsOf(link).set(job, { key, flight, logouts })
      try {
        return call(flight, callOptions, scope)
      } finally {
        // A call that was refused sent nothing.
        if (!flight.hasStarted) {
          if (latest) latestCallsOf(link).set(job, latest)
          else latestCallsOf(link).delete(job)
        }
      }
    }
  }

  return Object.assign(mutation, actions)
}

function outcomeOf(flight: Flight): WriteOutcome {
  if (flight.status === 'fulfilled') return 'accepted'
  return mayHaveArrived(flight) ? 'unknown' : 'refused'
}

function listFilters(filters: Filter | readonly Filter[]): Filter[] {
  const list = [filters].flat()
  // To `invalidateRequests`, `undefined` means everything. Here it is a forgotten `return`.
  for (const filter of list) checkFilter(filter ?? null)
  return list
}

/** The write's outcome stands whatever goes wrong afterwards. A caller told otherwise might repeat it. */
function logErrors(step: () => void): void {
  try {
    step()
  } catch (error) {
    console.error(error)
  }
}

/**
 * Declares a write. It is never cached, and a double click sends it once.
 *
 * @example
 * const rename = createMutation('rename', (user: User) => saveUser(user), {
 *   optimistic: ({ id, name }) => [getUser.patch(id, (user) => void (user.name = name))],
 *   invalidates: { tags: ['users'] },
 * })
 */
export const createMutation = /* @__PURE__ */ Object.assign(defineMutation, {
  withTypes: () => defineMutation,
}) as unknown as CreateMutation
