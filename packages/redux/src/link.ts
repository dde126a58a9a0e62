import { nanoid } from '@reduxjs/toolkit'
import type { Action } from '@reduxjs/toolkit'
import { findFlights } from '../../core/src/cancel.js'
import type { Job } from '../../core/src/flight.js'
import type { Kernel } from '../../core/src/kernel.js'
import type { RegistryInternals } from '../../core/src/registry.js'
import { restored } from './actions.js'
import type { ActionMatcher } from './actions.js'
import type { Entry } from './entries.js'
import { selectEntry, sliceOf } from './slice.js'
import type { InflightState } from './slice.js'

export type Thunk<Result = unknown> = (
  dispatch: Dispatch,
  getState: () => unknown,
  extra: unknown,
) => Result

export interface Dispatch {
  <Result>(thunk: Thunk<Result>): Result
  (action: Action): unknown
}

export interface Store {
  readonly dispatch: Dispatch
  readonly getState: () => unknown
}

export interface RequestJob extends Job {
  readonly typePrefix: string
  /** Whether its flights keep an entry in the slice. */
  readonly isStored?: boolean
  readonly cancelOn?: ActionMatcher
}

/** Ties one registry to one store. Everything that is per store, yet not plain data, lives here. */
export class Link {
  readonly kernel: Kernel
  readonly store: Store
  /** With a flight's id, this makes its `requestId`. */
  readonly id = nanoid()
  /** The jobs with a `cancelOn` that may have a flight, so that no action scans all flights. */
  readonly cancellable = new Set<RequestJob>()
  /** Tells hooks that these keys, or all, may need loading again. */
  onStale?: (keys?: string[]) => void
  /** The slice as this library last left it. */
  private known: InflightState | undefined
  private writing = 0

  constructor(kernel: Kernel, store: Store) {
    this.kernel = kernel
    this.store = store
    this.known = sliceOf(store.getState())
  }

  entry(key: string): Entry | undefined {
    return selectEntry(this.store.getState(), key)
  }

  /** Runs `pass`, which takes one of this library's own actions to the reducer. */
  write(pass: () => unknown): unknown {
    this.writing++
    try {
      return pass()
    } finally {
      this.writing--
      this.known = sliceOf(this.store.getState())
    }
  }

  /** Repairs the slice if something else, such as redux-persist, has replaced it. */
  adopt(): void {
    if (this.writing || sliceOf(this.store.getState()) === this.known) return
    this.repair()
    this.onStale?.()
  }

  /** Makes the slice agree with the flights that really run. */
  repair(): void {
    const running = findFlights(this.kernel)
      .filter((flight) => flight.hasStarted && (flight.job as RequestJob).isStored)
      .map(({ key, typePrefix, tags }) => ({ key, typePrefix, tags }))
    this.write(() => this.store.dispatch(restored(running)))
  }
}

export interface LinkedKernel extends Kernel {
  link?: Link
}

export function registryOf(extra: unknown): RegistryInternals | undefined {
  const requests = (extra as { requests?: RegistryInternals } | undefined)?.requests
  return requests?.kernel && requests
}

/** The link of the store that is running a thunk. Throws if the store is not set up. */
export function linkOf(getState: () => unknown, extra: unknown): Link {
  const kernel: LinkedKernel | undefined = registryOf(extra)?.kernel
  if (!kernel) {
    throw new Error('extra.requests is missing. Give thunks the extra argument { requests }.')
  }
  if (kernel.link?.store.getState() !== getState()) {
    throw new Error(
      'The middleware is missing. Add createInflightMiddleware(requests) to this store, ' +
        'with the registry from its extra argument.',
    )
  }
  return kernel.link!
}
