import type { FlightEvent } from 'redux-inflight'

/** What the timeline remembers of one flight. */
export interface Flight {
  id: number
  key: string
  status: 'running' | NonNullable<FlightEvent['status']>
  startedAt: number
  endedAt?: number
  /** Everyone who has waited for it, in order of arrival. */
  callers: Caller[]
  /** How many of them are still waiting. */
  waiting: number
  /** How many components have left it and not come back. */
  away: number
  /** Whether it has called other flights. */
  isChain: boolean
}

export interface Caller {
  /** The key of the calling flight. A component has none. */
  parent?: string
  joinedAt: number
}

/** The flights as they stand after one of the registry's events. */
export function applyEvent(flights: Flight[], event: FlightEvent, now: number): Flight[] {
  const isArrival = event.type === 'start' || event.type === 'join'
  const isNew = isArrival && !flights.some(({ id }) => id === event.id)

  return (isNew ? [...flights, createFlight(event, now)] : flights).map((flight) => {
    if (flight.id === event.id) return update(flight, event, now)
    const isParent = isArrival && flight.status === 'running' && flight.key === event.parent
    return isParent ? { ...flight, isChain: true } : flight
  })
}

/**
 * How often the app asked for something from the server. A chain only passes calls on, so to count
 * it as well would overstate the saving.
 */
export function countCalls(flights: Flight[]): number {
  return flights.filter((flight) => !flight.isChain).flatMap((flight) => flight.callers).length
}

function createFlight({ id, key }: FlightEvent, now: number): Flight {
  return {
    id,
    key,
    status: 'running',
    startedAt: now,
    callers: [],
    waiting: 0,
    away: 0,
    isChain: false,
  }
}

function update(flight: Flight, event: FlightEvent, now: number): Flight {
  if (event.type === 'settle') {
    return { ...flight, status: event.status ?? 'fulfilled', endedAt: now, waiting: 0 }
  }

  const change = event.callers - flight.waiting
  const updated = { ...flight, waiting: event.callers }

  // StrictMode makes a component leave and come straight back, which is not a second caller.
  if (event.parent === undefined && (change < 0 || flight.away > 0)) {
    return { ...updated, away: flight.away - change }
  }
  if (change <= 0) return updated
  return { ...updated, callers: [...flight.callers, { parent: event.parent, joinedAt: now }] }
}
