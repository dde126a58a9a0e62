import type { Flight } from '../../../core/src/internal.js'
import type { Entries, Entry } from '../slice/entries.js'
import type { EntryChange, InflightAction } from './actions.js'

/** The flight on whose behalf an action is being dispatched. */
export interface Actor {
  readonly flight: Flight
  /** Whether the action is one of its lifecycle's. Otherwise it comes from its own work. */
  readonly isAnnouncing: boolean
  /** That action, as it was dispatched. */
  readonly announced?: InflightAction
}

export interface KeysEvent {
  readonly keys: ReadonlySet<string>
  readonly actor: Actor | undefined
}

export interface ResetEvent {
  /** The writes that are causing the reset, and are left to finish. */
  readonly spared: ReadonlySet<Flight>
  /** Absent when everything is reset, which is what a logout does. */
  readonly keys: ReadonlySet<string> | undefined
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

/** Why a hook asks for its key by itself. */
export type LoadReason = 'mount' | 'suspense' | 'poll' | 'refetchOnFocus' | 'refetchOnReconnect'

/** What happens to a store's results. Those in the present tense come before the reducer. */
export interface LinkEvents {
  /** A hook is about to ask for this key. */
  wanted: [key: string, reason: LoadReason]
  /** An action changes one entry. */
  changing: [change: EntryChange, action: InflightAction]
  /** An entry goes, for a reset or a limit. */
  dropping: [entry: Entry]
  /** An action cancels flights. */
  cancelling: [CancelEvent]
  /** A reset drops entries, and cancels their flights. */
  resetting: [ResetEvent]
  /** That is done. */
  reset: [ResetEvent]
  /** These keys need loading again. */
  invalidated: [KeysEvent]
  /** These keys are loading, and `setData` has made their replies old before they arrive. */
  overtaken: [KeysEvent]
  /** A root reducer has dropped the slice, which had these entries. */
  wiped: [entries: Entries]
  /** Another hand has put a slice in place, as rehydration does. It has yet to be repaired. */
  replaced: []
  /** The slice has been made to agree with the flights. What follows it must start over from it. */
  repaired: []
  /** A replaced slice is repaired, and ready for use. */
  restored: []
}
