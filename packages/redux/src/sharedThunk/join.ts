import { unwrapResult } from '@reduxjs/toolkit'
import {
  abortError,
  isDead,
  joinWithProgress,
  leaveOnAbort,
  notePriority,
  onAbort,
  parentOf,
} from '../../../core/src/internal.js'
import type { Flight } from '../../../core/src/internal.js'
import type { ThunkHost } from './host.js'
import { ABORTED, SIGNAL_ABORTED } from './run.js'
import type { FinalAction, ThunkCaller, ThunkRun } from './run.js'
import type { SharedCallOptions } from './types.js'

/** Adds a caller to the flight, which starts if it is new, and returns a promise like RTK's. */
export function join(flight: Flight, host: ThunkHost, arg: unknown, options: SharedCallOptions) {
  const { signal, onProgress } = options
  const { kernel } = flight
  const run = flight.job as ThunkRun
  const { requestId, callers } = run
  const scope = host.link && host.scope

  let caller!: ThunkCaller
  const promise = new Promise<FinalAction>((resolve, reject) => {
    const settle = (reason: unknown) => {
      if (!caller.flight.status) callers.delete(caller)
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
    // The last caller stays for RTK's own `rejected`, as it would with no sharing. A run that is
    // still waiting for its turn has no `pending` to answer.
    const isLast = callers.size === 1 && callers.has(caller)
    if (isLast && caller.flight.hasStarted) return run.abort(reason)
    callers.delete(caller)
    kernel.leave(caller, reason || ABORTED)
  }

  function enter(): void {
    if (signal?.aborted) run.abort(SIGNAL_ABORTED)
    else if (signal) caller.stopListening = [onAbort(signal, () => abort(SIGNAL_ABORTED))]
    if (scope?.signal) leaveOnAbort(caller, scope.signal)
    notePriority(flight, caller.parent)
    callers.add(caller)
    joinWithProgress(caller, onProgress)
  }

  const isRunning = kernel.flights.has(flight.key)
  if (scope && isDead(scope)) caller.reject({ message: ABORTED })
  else if (signal?.aborted && isRunning) caller.reject({ message: SIGNAL_ABORTED })
  else enter()
  return Object.assign(promise, { abort, requestId, arg, unwrap: () => promise.then(unwrapResult) })
}

/** Starts a run that was waiting for its turn at once, by moving its callers to a free flight. */
export function moveCallers(waiting: Flight, free: Flight): void {
  const { kernel } = waiting
  const callers = [...waiting.callers] as ThunkCaller[]
  // All must be there before the run starts, as its `condition` may end it on the spot.
  for (const caller of callers) {
    waiting.callers.delete(caller)
    caller.flight = free
    free.callers.add(caller)
  }
  kernel.cancel(waiting, abortError())
  for (const caller of callers) {
    if (!free.callers.has(caller)) continue
    notePriority(free, caller.parent)
    kernel.join(caller)
  }
}
