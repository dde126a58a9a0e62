import { defineFeature } from '../seam/feature.js'
import { matches } from './filter.js'
import type { Filter } from './filter.js'
import { FilterIndex } from './filterIndex.js'
import type { Flight, Kernel } from './flight.js'

/** It must be attached before the kernel's first flight. */
export const flightIndexOf = /* @__PURE__ */ defineFeature('flightIndex', ({ events }: Kernel) => {
  const index = new FilterIndex<Flight>()
  events.on('start', (flight) => index.add(flight, flight))
  // A successor is joined before it starts.
  events.on('join', (flight) => flight.hasStarted || index.add(flight, flight))
  events.on('settle', (flight) => index.delete(flight, flight))
  return index
})

/** The flights that match, running or waiting to. */
export function findFlights(kernel: Kernel, filter?: Filter): Flight[] {
  const candidates =
    filter?.key === undefined
      ? (flightIndexOf(kernel)
          .candidates(filter)
          ?.sort((a, b) => a.id - b.id) ??
        [...kernel.flights.keys()].flatMap((key) => kernel.flightsOf(key)))
      : kernel.flightsOf(filter.key)
  return candidates.filter((flight) => !flight.status && matches(flight, filter))
}
