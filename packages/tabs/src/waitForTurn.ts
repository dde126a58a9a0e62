import { noop } from '../../core/src/defer.js'
import type { Outcome } from '../../core/src/remote/outcome.js'
import { waitFor } from '../../core/src/wait.js'
import { acquire } from './lock.js'
import { createTicket } from './protocol.js'
import type { FlightChannel } from './protocol.js'

/** Another tab's outcome, or the flight's lock, which this tab must then release. */
type Turn = { outcome: Outcome } | { release: () => void }

/** However the wait ends, it gives up its ticket and its place in the queue. */
export function waitForTurn(channel: FlightChannel, signal: AbortSignal): Promise<Turn> {
  return waitFor<Turn>(signal, (resolve, reject) => {
    const ticket = createTicket(channel)
    const withdrawal = new AbortController()

    channel.onmessage = ({ data }) => {
      if (data.type !== 'outcome' || !data.tickets.includes(ticket)) return
      withdrawal.abort()
      resolve({ outcome: data.outcome })
    }
    channel.postMessage({ type: 'listening', ticket })

    const ticketHeld = acquire(ticket, withdrawal.signal).catch(() => noop)
    acquire(channel.name, withdrawal.signal).then(
      (release) => (withdrawal.signal.aborted ? release() : resolve({ release })),
      reject,
    )

    return () => {
      channel.onmessage = null
      withdrawal.abort()
      void ticketHeld.then((release) => release())
    }
  })
}
