import { defineFeature } from '../seam/feature.js'
import { matches } from './filter.js'
import type { Filter } from './filter.js'
import { FilterIndex } from './filterIndex.js'
import type { Flight, Kernel } from './flight.js'

/**
 * Gets the index, which is built when a filter first needs it. This must be attached before any
 * other listener, since those may search.
 */
export const flightIndexOf = /* @__PURE__ */ defineFeature('flightIndex', (kernel: Kernel) => {
  let index: FilterIndex<Flight> | undefined
  kernel.events.on('start', (flight) => index?.add(flight, flight))
  // A successor is joined before it starts.
  kernel.events.on('join', (flight) => flight.hasStarted || index?.add(flight, flight))
  kernel.events.on('settle', (flight) => index?.delete(flight, flight))

  return () => {
    if (index) return index
    index = new FilterIndex()
    for (const flight of allFlights(kernel)) index.add(flight, flight)
    return index
  }
})

function allFlights(kernel: Kernel): Flight[] {
  const flights: Flight[] = []
  for (const flight of kernel.flights.values()) {
    flights.push(flight)
    if (flight.successor) flights.push(flight.successor)
  }
  return flights
}

/** The flights that match, running or waiting to. */
export function findFlights(kernel: Kernel, filter?: Filter): Flight[] {
  return candidatesFor(kernel, filter).filter((flight) => !flight.status && matches(flight, filter))
}

function candidatesFor(kernel: Kernel, filter: Filter | undefined): Flight[] {
  if (filter?.key !== undefined) return kernel.flightsOf(filter.key)
  const indexed =
    filter && kernel.flights.size ? flightIndexOf(kernel)().candidates(filter) : undefined
  return indexed?.sort((a, b) => a.id - b.id) ?? allFlights(kernel)
}
