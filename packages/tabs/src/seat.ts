import { onSuspend } from './lifecycle.js'
import type { FlightChannel } from './protocol.js'

/** A tab's part in a shared flight. Its channel, locks and place in line all end with it. */
export interface Seat {
  readonly channel: FlightChannel
  /** Aborts when the seat is left. */
  readonly signal: AbortSignal
  readonly leave: () => void
}

/** A page that is about to be suspended leaves its seat, since it would hold up all the others. */
export function takeSeat(name: string): Seat {
  const channel = new BroadcastChannel(name)
  const controller = new AbortController()
  const stopWatching = onSuspend(leave)

  function leave(): void {
    stopWatching()
    channel.close()
    controller.abort()
  }
  return { channel, signal: controller.signal, leave }
}
