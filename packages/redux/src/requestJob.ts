import { checkTags } from '../../core/src/checks.js'
import type { Flight, Job } from '../../core/src/flight.js'
import type { ActionMatcher } from './actions.js'
import { announce, linkOfFlight } from './lifecycle.js'
import type { AnyLifecycle } from './lifecycle.js'
import type { RequestJob } from './link.js'

export type Tags<Arg> = readonly string[] | ((arg: Arg) => readonly string[])

export function tagsOf<Arg>(tags: Tags<Arg> | undefined, arg: Arg): readonly string[] | undefined {
  const list = typeof tags === 'function' ? tags(arg) : tags
  checkTags(list)
  return list
}

/** Makes the job of a declared request: its flights report each step to the slice. */
export function createRequestJob(
  actions: AnyLifecycle,
  load: Job['load'],
  { tags, cancelOn }: { tags?: Tags<unknown>; cancelOn?: ActionMatcher },
): RequestJob {
  function report(flight: Flight, result?: unknown): void {
    const link = linkOfFlight(flight)
    const { key, typePrefix, tags, status } = flight
    const updatedAt = status === 'fulfilled' ? Date.now() : undefined
    announce(actions, flight, result, { key, typePrefix, tags, updatedAt })
    // A middleware that reacts before calling `next` makes the reducer see actions out of order.
    if (!!link.entry(key)?.state.isFetching !== isRunning(flight)) link.repair()
  }

  /** A reducer threw, so the store never saw the flight end. That becomes the flight's failure. */
  function fail(flight: Flight, error: unknown): never {
    flight.status = 'rejected'
    try {
      report(flight, error)
    } catch {
      linkOfFlight(flight).repair()
    }
    throw error
  }

  return {
    typePrefix: actions.typePrefix,
    isStored: true,
    cancelOn,
    load,
    tagsOf: (arg) => tagsOf(tags, arg),
    onStart: report,
    onEnd(flight, result) {
      const link = linkOfFlight(flight)
      try {
        report(flight, result)
      } catch (error) {
        if (link.entry(flight.key)?.state.isFetching && !isRunning(flight)) fail(flight, error)
        // The store has the outcome, so this is a subscriber's bug, and no failure of the flight.
        console.error(error)
      }
      return result
    },
  }
}

/** Whether the flight's key is being loaded, by it or by a later flight. */
function isRunning({ kernel, key }: Flight): boolean {
  const current = kernel.flights.get(key)
  return !!current?.hasStarted && !!(current.job as RequestJob).isStored
}
