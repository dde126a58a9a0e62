import { defineFeature, matches, SetMap } from '../../../core/src/internal.js'
import type { Flight } from '../../../core/src/internal.js'
import { cancelRequests, filterOf, invalidateRequests, resetRequests } from '../store/actions.js'
import { cancelAround, writesBehind } from '../store/cancellation.js'
import type { Link } from '../store/link.js'

/** Lets a filter by key reach the runs of that key which have a made-up key in the kernel. */
export const sideFlightsOf = /* @__PURE__ */ defineFeature('sideFlights', (link: Link) => {
  const flightsByKey = new SetMap<string, Flight>()
  const filtering: string[] = [cancelRequests.type, resetRequests.type, invalidateRequests.type]

  link.intercept((next) => (action) => {
    const filter = flightsByKey.size && filtering.includes(action.type) && filterOf(action)
    if (!filter || filter.key === undefined) return next(action)
    const { key, ...rest } = filter
    const flights = [...flightsByKey.get(key)].filter((each) => !each.status && matches(each, rest))
    if (action.type === cancelRequests.type)
      return cancelAround(link, flights, 'key', () => next(action))
    if (action.type === resetRequests.type) {
      const spared = writesBehind(link)
      const stopped = flights.filter((flight) => !spared.has(flight))
      return cancelAround(link, stopped, 'reset', () => next(action))
    }
    for (const flight of flights) flight.isOutdated ||= flight.hasStarted
    return next(action)
  })

  return {
    add(key: string, flight: Flight): void {
      flightsByKey.add(key, flight)
      flight.whenEnded(() => flightsByKey.delete(key, flight))
    },
  }
})
