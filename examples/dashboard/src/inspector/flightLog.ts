import type { Registry } from 'redux-inflight'
import { createBusyClock } from './busyClock'
import { applyEvent, type Flight } from './flights'

export type FlightLog = ReturnType<typeof createFlightLog>

const NO_FLIGHTS: Flight[] = []

/**
 * Records the current round's flights. It stays outside the store so that Redux DevTools shows the
 * app's actions and none of the inspector's.
 */
export function createFlightLog(requests: Registry, getRound: () => string) {
  const clock = createBusyClock()
  const listeners = new Set<() => void>()
  let recorded = { round: '', flights: NO_FLIGHTS }

  const flightsOf = (round: string) => (round === recorded.round ? recorded.flights : NO_FLIGHTS)

  requests.subscribe((event) => {
    const round = getRound()
    recorded = { round, flights: applyEvent(flightsOf(round), event, clock.now()) }
    clock.setBusy(recorded.flights.some((flight) => flight.status === 'running'))
    listeners.forEach((listener) => listener())
  })

  return {
    now: clock.now,
    flightsOf,
    subscribe: (listener: () => void) => {
      listeners.add(listener)
      return () => void listeners.delete(listener)
    },
  }
}
