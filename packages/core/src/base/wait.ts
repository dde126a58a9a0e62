import { abortError } from '../errors/errors.js'
import { defer } from './defer.js'
import { onAbort } from './onAbort.js'

/**
 * A wait that `signal` cancels. `start` begins it and returns the function that cleans up, which
 * runs however the wait ends.
 */
export function waitFor<T = void>(
  signal: AbortSignal,
  start: (resolve: (value: T) => void, reject: (error: unknown) => void) => () => void,
): Promise<T> {
  const cleanups: (() => void)[] = []
  const cleanUp = () => cleanups.splice(0).forEach((cleanup) => cleanup())

  return new Promise<T>((resolve, reject) => {
    const abort = () => {
      reject(abortError(signal.reason))
      cleanUp()
    }
    if (signal.aborted) return abort()
    cleanups.push(onAbort(signal, abort))
    const stop = start(resolve, reject)
    cleanups.push(stop)
    // `start` itself may have caused the abort, before there was a `stop` to call.
    if (signal.aborted) cleanUp()
  }).finally(cleanUp)
}

export function sleep(ms: number, signal: AbortSignal): Promise<void> {
  return waitFor(signal, (resolve) => {
    const timer = setTimeout(resolve, ms)
    return () => clearTimeout(timer)
  })
}

/** Makes a `sleep` for which waits of one name that begin in the same tick share the first's timer. */
export function createSharedSleep() {
  const open = new Map<unknown, { wakers: Set<() => void>; timer: ReturnType<typeof setTimeout> }>()

  return (name: unknown, ms: number, signal: AbortSignal): Promise<void> =>
    waitFor(signal, (wake) => {
      if (!open.get(name)?.wakers.size) {
        open.set(name, {
          wakers: new Set(),
          timer: setTimeout(() => wakers.forEach((each) => each()), ms),
        })
        defer(() => open.delete(name))
      }
      const { wakers, timer } = open.get(name)!
      wakers.add(wake)
      return () => {
        wakers.delete(wake)
        if (!wakers.size) clearTimeout(timer)
      }
    })
}
