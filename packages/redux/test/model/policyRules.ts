/** What each policy promises, as questions about a flight and the others of its kind. */

const isRunning = (load) => !load.outcome
const byPlaceInLine = (a, b) => a.entered - b.entered

/** Who loses when a flight enters a lane or is asked for again: the last call always wins. */
export function losersIn(lane, flight) {
  const { latest, debounce, throttle } = flight.target.kind
  if (!latest && !debounce && !throttle) return []
  const rivals = latest ? lane : lane.filter((other) => !other.loads.length)
  return rivals.some((other) => other.lastCall > flight.lastCall) ? [flight] : rivals
}

/** When a flight that enters its policies now may load. */
export function firstLoadAt({ debounce = 0, throttle }, now, lastLoadAt = -Infinity) {
  return throttle ? Math.max(now, lastLoadAt + throttle) : now + debounce
}

export function isRetried({ target, loads }, outcome) {
  return (
    outcome.status === 'rejected' &&
    outcome.error.status !== 404 &&
    loads.length < (target.kind.attempts ?? 1)
  )
}

/** Who has a place under `queue` or `limit`. A queue also waits for the store to be updated. */
const holdersIn = (lane, kind) =>
  lane.filter(({ loads }) => (kind.queue ? loads.length : loads.some(isRunning)))

export function hasRoom({ target: { kind } }, lane) {
  return holdersIn(lane, kind).length < (kind.places ?? Infinity)
}

/** Whether a flight that loads now has passed one that should have gone first. */
export function jumpsTheLine(flight, lane) {
  const { kind } = flight.target
  if (!kind.places) return false
  const passed = lane.filter((other) => {
    if (other.loads.length) return false
    if (kind.queue) return byPlaceInLine(other, flight) < 0
    // A place may be granted some microtasks before its load begins, so only earlier ticks count.
    return (flight.priority - other.priorityAtLastTick || byPlaceInLine(other, flight)) < 0
  })
  return passed.length > 0 && passed.length + holdersIn(lane, kind).length >= kind.places
}
