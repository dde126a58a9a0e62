import { noop } from '../../core/src/defer.js'
import type { Outcome } from '../../core/src/remote/outcome.js'
import { acquire } from './lock.js'
import { heldTickets } from './protocol.js'
import type { FlightChannel } from './protocol.js'

/** How long the leader keeps the flight's lock for a waiter that has not taken the outcome. */
const PATIENCE = 5000

/**
 * Sends the outcome to every waiter, and resolves when it is sent. Calls `onDone` when they all
 * have it, have left, or have taken too long.
 */
export async function handOver(
  channel: FlightChannel,
  outcome: Outcome,
  onDone: () => void,
): Promise<void> {
  // A page that is going away may not ask. Its waiters take over, as if it had closed.
  const tickets = await heldTickets(channel).catch((): string[] => [])
  if (!tickets.length) return onDone()

  const send = () => channel.postMessage({ type: 'outcome', tickets, outcome })
  channel.onmessage = ({ data }) => {
    if (data.type === 'listening' && tickets.includes(data.ticket)) send()
  }
  void untilReleased(tickets).then(onDone)
  send()
}

async function untilReleased(tickets: string[]): Promise<void> {
  const patience = new AbortController()
  const timer = setTimeout(() => patience.abort(), PATIENCE)
  await Promise.all(
    tickets.map((ticket) => acquire(ticket, patience.signal).then((release) => release(), noop)),
  )
  clearTimeout(timer)
}
