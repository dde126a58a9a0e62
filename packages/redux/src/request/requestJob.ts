import type { Flight, Job } from '../../../core/src/internal.js'
import { dependenciesOf } from '../chains/dependencies.js'
import { holdEntryFor } from '../retention/retention.js'
import { share } from '../slice/share.js'
import { serverDataOf } from '../slice/slice.js'
import type { Limits, Write } from '../store/actions.js'
import { linkOfFlight } from '../store/findLink.js'
import type { Link } from '../store/link.js'
import { isStored } from '../store/types.js'
import { warnOnce } from '../store/warn.js'
import { announce } from './lifecycle.js'
import type { AnyLifecycle } from './lifecycle.js'
import { tagsOf } from './sharingOptions.js'
import type { RequestJob, RequestOptions } from './types.js'

type JobOptions = RequestOptions<unknown, unknown> &
  Pick<RequestJob, 'isExtension'> & { limits?: Limits }

/** Makes the job of a declared request: its flights report each step to the slice. */
export function createRequestJob(
  actions: AnyLifecycle,
  load: Job['load'],
  { tags, cancelOn, limits, isExtension }: JobOptions,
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
    isExtension,
    load,
    tagsOf: (arg) => tagsOf(tags, arg),
    onStart(flight) {
      holdEntryFor(flight, linkOfFlight(flight), flight.key, limits)
      report(flight)
    },
    onEnd(flight, result) {
      const link = linkOfFlight(flight)
      try {
        if (flight.status === 'fulfilled')
          result = share(serverDataOf(link.entry(flight.key)), result)
        report(flight, result, changeAtEnd(link, flight, isExtension?.(flight)))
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

/** What the end of a flight changes in its entry, apart from the data and the error. */
function changeAtEnd(link: Link, flight: Flight, isExtension?: boolean): Partial<Write> {
  const succeeded = flight.status === 'fulfilled'
  const dependencies = dependenciesOf(link)
  // If old data stays, so do its sources. A new source may be the one that failed.
  if (succeeded && !isExtension) dependencies.keepOnlyUsesOf(flight)
  const uses = dependencies.sourcesOf(flight.key)
  if (!succeeded) return { uses }
  const extended = isExtension ? link.entry(flight.key) : undefined
  if (extended?.isStale && !flight.isOutdated) {
    // The list was restored as stale while this page loaded, and one page does not refresh it.
    flight.isOutdated = true
    link.events.emit('invalidated', { keys: new Set([flight.key]), actor: undefined })
  }
  const updatedAt = extended?.state.updatedAt ?? Date.now()
  return { uses, updatedAt, isStale: flight.isOutdated || undefined, isExtension }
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
  return !!(current?.hasStarted && isStored(current))
}
