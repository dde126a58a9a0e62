import { check } from './checks.js'

/** A condition that comes and goes, such as being online. Write one where there is no browser. */
export interface Source {
  /** Whether the condition holds now. */
  isActive(): boolean
  /** Calls back whenever it may have changed. Returns the function that stops. */
  subscribe(listener: () => void): () => void
}

export function checkSource(name: string, source: unknown): void {
  const { isActive, subscribe } = Object(source) as Record<string, unknown>
  check(isActive && subscribe, name, 'a source, { isActive, subscribe }', source)
}

/** Listens on the window or worker. Where there is neither, nothing ever happens. */
export function listen(events: string[], listener: () => void): () => void {
  for (const event of events) globalThis.addEventListener?.(event, listener)
  return () => events.forEach((event) => globalThis.removeEventListener?.(event, listener))
}

export const browserOnline: Source = {
  isActive: () => globalThis.navigator?.onLine !== false,
  subscribe: (listener) => listen(['online', 'offline'], listener),
}
