import { SetMap } from '../base/setMap.js'
import type { Flight, Kernel } from '../flight/flight.js'
import { defineFeature } from '../seam/feature.js'

const joinCallbacksOf = /* @__PURE__ */ defineFeature('joinCallbacks', ({ events }: Kernel) => {
  const callbacks = new SetMap<Flight, () => void>()
  events.on('joined', (flight) => [...callbacks.get(flight)].forEach((callback) => callback()))
  events.on('settle', (flight) => callbacks.take(flight))
  return callbacks
})

/** Calls back for each further caller of a flight. */
export function whenJoined(flight: Flight, callback: () => void): void {
  if (!flight.status) joinCallbacksOf(flight.kernel).add(flight, callback)
}
