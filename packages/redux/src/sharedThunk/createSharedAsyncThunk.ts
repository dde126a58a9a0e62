import { createAsyncThunk, unwrapResult } from '@reduxjs/toolkit'
import {
  checkFunction,
  findCycle,
  isDead,
  leaveOnAbort,
  notePriority,
  onAbort,
  parentOf,
} from '../../../core/src/internal.js'
import type { Caller, Flight } from '../../../core/src/internal.js'
import { keyIfPossible } from '../request/keys.js'
import { checkSharingOptions } from '../request/sharingOptions.js'
import type { Thunk } from '../store/types.js'
import { hostOf } from './host.js'
import type { ThunkHost } from './host.js'
import { withPoliciesInside } from './payload.js'
import type { PayloadCreator } from './payload.js'
import { ABORTED, SIGNAL_ABORTED, ThunkRun } from './run.js'
import type { Definition, FinalAction } from './run.js'
import type { CreateSharedAsyncThunk } from './types.js'

function defineSharedThunk(
  typePrefix: string,
  payloadCreator: PayloadCreator,
  options?: Definition['options'],
) {
  checkFunction('A payload creator', payloadCreator)
  checkSharingOptions(typePrefix, options)
  const actions = createAsyncThunk(typePrefix, payloadCreator as never, options)
  const definition = {
    actions,
    create: withPoliciesInside(payloadCreator, options?.policies),
    options,
  }

  const createThunk =
    (arg: unknown, { signal }: { signal?: AbortSignal } = {}): Thunk =>
    (dispatch, getState, extra) => {
      const host = hostOf(dispatch, getState, extra)
      return join(pickFlight(definition, host, arg), host, arg, signal)
    }
  return Object.assign(createThunk, actions)
}

/** The flight that this call joins, or a new one. A call that cannot share gets a key of its own. */
function pickFlight(definition: Definition, host: ThunkHost, arg: unknown): Flight {
  const { kernel } = host
  const run = new ThunkRun(definition, host, arg)
  const key = keyIfPossible(run.typePrefix, definition.options?.key, arg)
  if (key !== undefined) {
    const flight = kernel.flightFor(run, key, arg)
    const parent = parentOf(host.scope)
    // RTK lets a thunk dispatch itself, and two thunks have one prefix. Neither can share.
    const isRecursive = parent && findCycle(parent, flight)
    if ((flight.job as ThunkRun).definition === definition && !isRecursive) return flight
  }
  return kernel.privateFlight(run, run.typePrefix, arg)
}

/** Adds a caller to the flight, which starts if it is new, and returns a promise like RTK's. */
function join(flight: Flight, host: ThunkHost, arg: unknown, signal?: AbortSignal) {
  const { kernel } = flight
  const run = flight.job as ThunkRun
  const { requestId, callers } = run
  const scope = host.hasChains ? host.scope : undefined

  let caller!: Caller
  const promise = new Promise<FinalAction>((resolve, reject) => {
    const settle = (reason: unknown) => {
      if (!flight.status) callers.delete(caller)
      if (run.crash) return reject(run.crash.error)
      try {
        resolve(run.final ?? run.abortedAction(arg, (reason as Error).message))
      } catch (error) {
        // The user's `serializeError` threw.
        reject(error)
      }
    }
    caller = { flight, parent: parentOf(host.scope), resolve: settle, reject: settle }
  })

  function abort(reason?: string): void {
    // The last caller stays for RTK's own `rejected`, as it would with no sharing.
    if (callers.size === 1 && callers.has(caller)) return run.abort(reason)
    callers.delete(caller)
    kernel.leave(caller, reason || ABORTED)
  }

  function enter(): void {
    if (signal?.aborted) run.abort(SIGNAL_ABORTED)
    else if (signal) caller.stopListening = [onAbort(signal, () => abort(SIGNAL_ABORTED))]
    if (scope?.signal) leaveOnAbort(caller, scope.signal)
    notePriority(flight, caller.parent)
    callers.add(caller)
    kernel.join(caller)
  }

  const isRunning = kernel.flights.has(flight.key)
  if (scope && isDead(scope)) caller.reject({ message: ABORTED })
  else if (signal?.aborted && isRunning) caller.reject({ message: SIGNAL_ABORTED })
  else enter()
  return Object.assign(promise, { abort, requestId, arg, unwrap: () => promise.then(unwrapResult) })
}

/**
 * RTK's `createAsyncThunk`, with sharing: a call that overlaps an identical one joins it, dispatches
 * nothing, and resolves to the same final action. For a lone caller nothing differs. It needs no
 * set-up, and caches nothing.
 *
 * Do not use it for writes that are meant to repeat, or for thunks whose result depends on state.
 *
 * @example
 * import { createSharedAsyncThunk as createAsyncThunk } from 'redux-inflight'
 */
export const createSharedAsyncThunk = /* @__PURE__ */ Object.assign(defineSharedThunk, {
  withTypes: () => defineSharedThunk,
}) as unknown as CreateSharedAsyncThunk
