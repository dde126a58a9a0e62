// A store, as far as this package needs to know it.
import type { Action } from '@reduxjs/toolkit'
import type { Scope } from '../../core/src/flight.js'

export type Thunk<Result = unknown> = (
  dispatch: Dispatch,
  getState: () => unknown,
  extra: unknown,
) => Result

export interface Dispatch {
  <Result>(thunk: Thunk<Result>): Result
  (action: Action): unknown
  /** On a loader's `dispatch`: the flight that is the caller of what it dispatches. */
  scope?: Scope
}

export interface Store {
  readonly dispatch: Dispatch
  readonly getState: () => unknown
}
