import type { Flight, Job } from '../../core/src/flight.js'
import type { Limits, Write } from './actions.js'
import { announce } from './lifecycle.js'
import { linkOfFlight } from './findLink.js'
import type { AnyLifecycle } from './lifecycle.js'
import type { RequestJob } from './link.js'
import type { RequestOptions } from './request.js'
import { share } from './share.js'
import { tagsOf } from './sharingOptions.js'
import { serverDataOf } from './slice.js'
import { warnOnce } from './warn.js'

/** Makes the job of a declared request: its flights report each step to the slice. */
export function createRequestJob(
  actions: AnyLifecycle,
  load: Job['load'],
  { tags, cancelOn }: RequestOptions<unknown, unknown>,
  limits: Limits | undefined,
): RequestJob {
  function report(flight: Flight, result?: unknown, change?: Partial<Write>): void {
    const link = linkOfFlight(flight)
    const { key, typePrefix, tags } = flight
    announce(actions, flight, result, { key, typePrefix, tags, ...change })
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
    onStart(flight) {
      linkOfFlight(flight).holdFor(flight, flight.key, limits)
      report(flight)
    },
    onEnd(flight, result) {
      const link = linkOfFlight(flight)
      try {
        const entry = link.entry(flight.key)
        const succeeded = flight.status === 'fulfilled'
        const isExtension = this.isExtension?.(flight)
        // If old data stays, so do its sources. A new source may be the one that failed.
        if (succeeded && !isExtension) link.dependencies.replace(flight)
        const change: Partial<Write> = {
          uses: [...(link.dependencies.sources.get(flight.key) ?? [])],
        }
        if (succeeded) {
          result = share(serverDataOf(entry), result)
          change.updatedAt = (isExtension ? entry?.state.updatedAt : undefined) ?? Date.now()
          change.isStale = flight.isOutdated || undefined
          change.isExtension = isExtension
        }
        report(flight, result, change)
      } catch (error) {
        if (link.entry(flight.key)?.state.isFetching && !isRunning(flight)) {
          if (process.env.NODE_ENV !== 'production') warnIfFrozen(actions, result, error)
          fail(flight, error)
        }
        // The store has the outcome, so this is a subscriber's bug, and no failure of the flight.
        console.error(error)
      }
      return result
    },
  }
}

/** Freezing is for development only, so nothing else would tell why the app fails only there. */
function warnIfFrozen(actions: AnyLifecycle, result: unknown, error: unknown): void {
  const { name, message } = Object(error) as Partial<Error>
  if (name !== 'TypeError' || typeof result !== 'object' || !result) return
  warnOnce(
    actions,
    'frozen',
    `A reducer or middleware threw on ${actions.fulfilled.type}, so the request failed: ${message}. ` +
      'Results are shared, and frozen in development. If it changes action.payload, as sort() ' +
      'does, make it change a copy.',
  )
}

/** Whether the flight's key is being loaded, by it or by a later flight. */
function isRunning({ kernel, key }: Flight): boolean {
  const current = kernel.flights.get(key)
  return !!(current?.hasStarted && current.job.isStored)
}
