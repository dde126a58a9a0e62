import { check } from '../base/checks.js'
import { defineFeature } from '../seam/feature.js'
import type { Flight, Kernel } from './flight.js'

/** Most flights have the default of 0, and are not listed. */
const prioritiesOf = /* @__PURE__ */ defineFeature(
  'priorities',
  (_: Kernel) => new WeakMap<Flight, number>(),
)

/** The highest priority that any of the flight's callers has given it. */
export function priorityOf(flight: Flight | undefined): number {
  return (flight && prioritiesOf(flight.kernel).get(flight)) ?? 0
}

/** Takes account of a call that is about to join. By default it has its parent's priority. */
export function notePriority(flight: Flight, parent?: Flight, given?: number): void {
  const priority = given ?? priorityOf(parent)
  check(Number.isFinite(priority), 'priority', 'a finite number', priority)
  const isFirstCall = !flight.lastCall
  if (isFirstCall ? priority !== 0 : priority > priorityOf(flight))
    prioritiesOf(flight.kernel).set(flight, priority)
}
