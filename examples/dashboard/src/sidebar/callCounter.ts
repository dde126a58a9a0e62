import type { FlightEvent, Registry } from 'redux-inflight'

export type CallCounter = ReturnType<typeof createCallCounter>

interface Tally {
  key: string
  calls: number
  waiting: number
  /** How many components have left it and not come back. */
  away: number
  isRunning: boolean
  isChain?: boolean
}

/**
 * Counts how often a round has asked for something from the server. A chain only passes calls on,
 * so to count it as well would overstate the saving.
 */
export function createCallCounter(requests: Registry, getRound: () => string) {
  let counted = { round: '', tallies: new Map<number, Tally>() }

  requests.subscribe((event) => {
    if (counted.round !== getRound()) counted = { round: getRound(), tallies: new Map() }
    count(counted.tallies, event)
  })

  return {
    subscribe: requests.subscribe,
    callsIn(round: string): number {
      const tallies = round === counted.round ? [...counted.tallies.values()] : []
      return tallies.reduce((sum, { calls, isChain }) => sum + (isChain ? 0 : calls), 0)
    },
  }
}

function count(tallies: Map<number, Tally>, { type, id, key, callers, parent }: FlightEvent): void {
  if (type === 'start' || type === 'join') {
    if (!tallies.has(id)) tallies.set(id, { key, calls: 0, waiting: 0, away: 0, isRunning: true })
    for (const tally of tallies.values()) tally.isChain ||= tally.isRunning && tally.key === parent
  }
  const tally = tallies.get(id)
  if (!tally) return
  const change = callers - tally.waiting
  tally.waiting = callers
  if (type === 'settle') tally.isRunning = false
  // StrictMode makes a component leave and come straight back, which is not a second call.
  else if (parent === undefined && (change < 0 || tally.away > 0)) tally.away -= change
  else if (change > 0) tally.calls++
}
