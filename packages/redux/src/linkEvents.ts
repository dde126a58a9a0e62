import type { Flight } from '../../core/src/flight.js'

/** The flight on whose behalf an action is being dispatched. */
export interface Actor {
  readonly flight: Flight
  /** Whether the action is one of its lifecycle's. Otherwise it comes from its own work. */
  readonly isAnnouncing: boolean
}

export interface KeysEvent {
  readonly keys: readonly string[]
  readonly actor: Actor | undefined
}

export interface ResetEvent {
  /** Absent when everything is reset, which is what a logout does. */
  readonly keys: readonly string[] | undefined
  readonly actor: Actor | undefined
}

export interface CancelEvent {
  /** The flights that the action cancels, and the chains that stop with them. */
  readonly flights: ReadonlySet<Flight>
  /**
   * The action named a flight's `key`, was a `sweep` of whatever matched a wider filter or a
   * `cancelOn`, or was a `reset`.
   */
  readonly cause: 'key' | 'sweep' | 'reset'
}

/** What happens to a store's results. */
export interface LinkEvents {
  /** An action is about to cancel flights. */
  cancelling: CancelEvent
  /** Entries are about to be dropped, and their flights cancelled. */
  resetting: ResetEvent
  /** That is done. */
  reset: ResetEvent
  /** The slice was replaced, as by rehydration, and has been repaired. */
  restored: undefined
  /** These keys need loading again. */
  invalidated: KeysEvent
  /** These keys are loading, and `setData` has made their replies old before they arrive. */
  overtaken: KeysEvent
}
