import type { Flight, Job } from '../../../core/src/internal.js'
import { dependenciesOf } from '../chains/dependencies.js'
import { holdEntryFor } from '../retention/retention.js'
import { share } from '../slice/share.js'
import { serverDataOf } from '../slice/slice.js'
import { invalidateRequests } from '../store/actions.js'
import type { EntryChange, Limits } from '../store/actions.js'
import { linkOfFlight } from '../store/findLink.js'
import type { Link } from '../store/link.js'
import { isStored } from '../store/types.js'
import { warnOnce } from '../store/warn.js'
import { announce } from './lifecycle.js'
import type { AnyLifecycle } from './lifecycle.js'
import { missedInvalidationsOf, tagsOfResult } from './resultTags.js'
import { tagsOf } from './sharingOptions.js'
import type { AnyRequestOptions, RequestJob } from './types.js'
import { withUpdates } from './updateData.js'

type JobOptions = AnyRequestOptions & Pick<RequestJob, 'isExtension'> & { limits?: Limits }

/** Makes the job of a declared request: its flights report each step to the slice. */
export function createRequestJob(
  actions: AnyLifecycle,
  load: Job['load'],
  options: JobOptions,
): RequestJob {
  const { tags, resultTags, cancelOn, invalidateOn, limits, isExtension } = options

  function report(flight: Flight, result?: unknown, change?: Partial<EntryChange>): void {
    const link = linkOfFlight(flight)
    const { key, typePrefix } = flight
    // The last result's tags stay for as long as it does.
    const tags = (resultTags && link.entry(key)?.tags) ?? flight.tags
    announce(actions, flight, result, { key, typePrefix, tags, ...change })
    // A middleware that reacts before calling `next` makes the reducer see actions out of order.
    if (!!link.entry(key)?.state.isFetching !== isRunning(flight)) link.repair()
  }

  function tagResult(link: Link, flight: Flight, result: unknown): Pick<EntryChange, 'tags'> {
    const tags = tagsOfResult(options, result, flight.arg)
    if (!flight.isOutdated && missedInvalidationsOf(link).hasHit(flight, tags)) {
      flight.isOutdated = true
      link.store.dispatch(invalidateRequests({ key: flight.key }))
    }
    return { tags }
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
    invalidateOn,
    isExtension,
    load,
    tagsOf: (arg) => tagsOf(tags, arg),
    onStart(flight) {
      const link = linkOfFlight(flight)
      holdEntryFor(flight, link, flight.key, limits)
      if (resultTags) missedInvalidationsOf(link).watch(flight)
      report(flight)
    },
    onEnd(flight, result) {
      const link = linkOfFlight(flight)
      try {
        const succeeded = flight.status === 'fulfilled'
        if (succeeded)
          result = share(serverDataOf(link.entry(flight.key)), withUpdates(link, flight, result))
        const tagged = succeeded && resultTags ? tagResult(link, flight, result) : undefined
        report(flight, result, { ...changeAtEnd(link, flight, isExtension?.(flight)), ...tagged })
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
function changeAtEnd(link: Link, flight: Flight, isExtension?: boolean): Partial<EntryChange> {
  const succeeded = flight.status === 'fulfilled'
  const dependencies = dependenciesOf(link)
  // If old data stays, so do its sources. A new source may be the one that failed.
  if (succeeded && !isExtension) dependencies.keepOnlyUsesOf(flight)
  const uses = dependencies.sourcesOf(flight.key)
  if (!succeeded) return { uses }
  const extended = isExtension ? link.entry(flight.key) : undefined
  const isListInDoubt = extended && (extended.isStale || extended.state.updatedAt === undefined)
  if (isListInDoubt && !flight.isOutdated) {
    // A restore made the list stale, or took it away, and one page does not refresh the others.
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
