import { checkFunction } from '../base/checks.js'
import { defineFeature } from '../seam/feature.js'
import { isDead } from './flight.js'
import type { Caller, Flight, Kernel, Scope } from './flight.js'
import type { Progress, ProgressOptions } from './loader.js'

type Listener = ProgressOptions['onProgress']

interface Reports {
  readonly latest: WeakMap<Flight, Progress>
  readonly listeners: WeakMap<Caller, Listener>
  /** For whoever shows a key's progress without being its caller. It must not throw. */
  onReport?: (flight: Flight) => void
}

/** Made when a loader first reports, or somebody first listens. */
export const progressReportsOf = /* @__PURE__ */ defineFeature(
  'progress',
  (_: Kernel): Reports => ({ latest: new WeakMap(), listeners: new WeakMap() }),
)

/** What the flight last reported, for as long as it runs. */
export function progressOf(flight: Flight | undefined): Progress | undefined {
  if (flight && isRunning({ flight })) return progressReportsOf(flight.kernel).latest.get(flight)
}

/** A loader's `progress`. */
export function reportProgress(scope: Scope, value: Progress): void {
  if (!isRunning(scope)) return
  const { flight } = scope
  const reports = progressReportsOf(flight.kernel)
  reports.latest.set(flight, value)
  reports.onReport?.(flight)
  // A copy, because a caller that a listener adds is told as it joins.
  for (const caller of [...flight.callers]) tell(caller)
}

export function checkProgressListener(listener: Listener): void {
  if (listener != null) checkFunction('onProgress', listener)
}

/** Adds a caller to its flight. Its listener hears the latest value, if any, and all later ones. */
export function joinWithProgress(caller: Caller, listener: Listener): void {
  const { kernel, hasStarted } = caller.flight
  if (listener) progressReportsOf(kernel).listeners.set(caller, listener)
  kernel.join(caller)
  if (listener && hasStarted) tell(caller)
}

function isRunning(scope: Scope): boolean {
  return !scope.flight.status && !isDead(scope)
}

function tell(caller: Caller): void {
  const { flight } = caller
  const listener = progressReportsOf(flight.kernel).listeners.get(caller)
  // An earlier listener may have made this caller leave, or ended the flight.
  const value = listener && flight.callers.has(caller) ? progressOf(flight) : undefined
  try {
    if (value !== undefined) listener!(value)
  } catch (error) {
    // One caller's bug must not fail the load that others are waiting for.
    console.error(error)
  }
}
