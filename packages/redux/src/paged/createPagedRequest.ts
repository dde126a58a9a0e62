import { answer, call } from '../../../core/src/call.js'
import type { CallOptions } from '../../../core/src/call.js'
import { checkCount, checkFunction } from '../../../core/src/checks.js'
import { abortError } from '../../../core/src/errors.js'
import { isDead } from '../../../core/src/flight.js'
import type { Flight, FlightContext, Job } from '../../../core/src/flight.js'
import { withPolicies } from '../../../core/src/policy.js'
import { defineRequest } from '../createRequest.js'
import { linkOfFlight } from '../lifecycle.js'
import { linkOf } from '../link.js'
import type { Thunk } from '../link.js'
import { serverDataOf } from '../slice.js'
import { PageList } from './pages.js'
import type { AnyPagedOptions, AnyPages, Direction } from './pages.js'
import type { CreatePagedRequest } from './types.js'

type Wish = Direction | 'refresh'

// All loads of one list are flights of one key, so they never overlap. What a flight is to do is
// the sum of its callers' wishes; one that has none is a plain call's, and refreshes.
function definePagedRequest(typePrefix: string, loader: Job['load'], options: AnyPagedOptions) {
  checkFunction('nextPage', options?.nextPage)
  if (options.previousPage !== undefined) checkFunction('previousPage', options.previousPage)
  checkCount('maxPages', options.maxPages ?? Infinity)
  const loadPage = withPolicies(loader, options.policies)
  const wishes = new WeakMap<Flight, Set<Wish>>()
  const wish = (flight: Flight, what: Wish) =>
    wishes.set(flight, (wishes.get(flight) ?? new Set<Wish>()).add(what))

  async function load(arg: unknown, context: FlightContext): Promise<AnyPages> {
    const { flight } = context
    const link = linkOfFlight(flight)
    const entry = link.entry(flight.key)
    const before = serverDataOf(entry) as AnyPages | undefined
    const wanted = wishes.get(flight) ?? new Set(['refresh'])
    const list = new PageList(
      options,
      (cursor) => {
        if (isDead({ flight })) throw abortError()
        return loadPage(arg, { ...context, cursor } as FlightContext)
      },
      before,
    )

    if (!before || entry?.isStale || wanted.has('refresh')) await list.refresh()
    // The pages that stay were made from the same sources as before.
    else entry?.uses?.forEach((source) => link.dependencies.add(flight, source))
    if (wanted.has('previousPage')) await list.extend('previousPage')
    if (wanted.has('nextPage')) await list.extend('nextPage')
    return list.data
  }

  const base = defineRequest(typePrefix, load, { ...options, policies: undefined })

  function request(arg: unknown, callOptions?: CallOptions): Thunk {
    const thunk = base(arg, callOptions)
    if (!callOptions?.force) return thunk
    return (dispatch, getState, extra) => {
      const promise = thunk(dispatch, getState, extra)
      const joined = linkOf(getState, extra).kernel.flightsOf(base.key(arg)).at(-1)
      if (joined?.hasStarted === false) wish(joined, 'refresh')
      return promise
    }
  }

  const loadMore =
    (direction: Direction, flag: 'hasNext' | 'hasPrevious') =>
    (arg: unknown, callOptions?: CallOptions): Thunk => {
      const key = base.key(arg)
      return (dispatch, getState, extra) => {
        const link = linkOf(getState, extra)
        const data = serverDataOf(link.entry(key)) as AnyPages | undefined
        const isUnderWay = link.kernel
          .flightsOf(key)
          .some((flight) => wishes.get(flight)?.has(direction) && !flight.cancelledBy)
        if (isUnderWay || !data) return base(arg, callOptions)(dispatch, getState, extra)
        // Scrolling at the end of the list must not refresh it, however short its `staleTime`.
        if (!data[flag] && !link.kernel.flights.has(key) && !link.entry(key)?.isStale) {
          return answer(data, callOptions, dispatch.scope)
        }

        const flight = link.kernel.flightFor(base.job, key, arg, true)
        if (options.cancelOn) link.cancellable.add(base.job)
        wish(flight, direction)
        return call(flight, callOptions, dispatch.scope)
      }
    }

  return Object.assign(request, base, {
    loadNext: loadMore('nextPage', 'hasNext'),
    loadPrevious: loadMore('previousPage', 'hasPrevious'),
  })
}

/**
 * Declares a list that loads page by page. Any number of overlapping "load more" calls fetch the
 * next page once.
 *
 * @example
 * const getFeed = createPagedRequest('feed', (topic: string, { cursor }) => fetchFeed(topic, cursor), {
 *   firstPage: 0,
 *   nextPage: (page) => page.nextOffset,
 * })
 */
export const createPagedRequest = /* @__PURE__ */ Object.assign(definePagedRequest, {
  withTypes: () => definePagedRequest,
}) as unknown as CreatePagedRequest
