import type { Middleware } from '@reduxjs/toolkit'
import { cancelFlights, findFlights } from '../../core/src/cancel.js'
import { check } from '../../core/src/checks.js'
import { checkFilter } from '../../core/src/filter.js'
import type { Filter } from '../../core/src/filter.js'
import type { Flight } from '../../core/src/flight.js'
import type { Registry } from '../../core/src/registry.js'
import {
  cancelRequests,
  checkMatcher,
  evicted,
  invalidateRequests,
  isMatch,
  RESET,
  resetRequests,
} from './actions.js'
import type { ActionMatcher, InflightAction } from './actions.js'
import { createContextExtender } from './context.js'
import type { Entry } from './entries.js'
import { kernelOf } from './findLink.js'
import { Link } from './link.js'
import type { Store } from './store.js'
import { findEntries } from './slice.js'

/** Options of `createInflightMiddleware`. */
export interface MiddlewareOptions {
  /** An action, such as logout, that resets every request. */
  resetOn?: ActionMatcher
}

/**
 * Connects a registry to its store, so that plain actions reach the flights.
 *
 * @example
 * middleware: (getDefault) =>
 *   getDefault({ thunk: { extraArgument: { api, requests } } })
 *     .prepend(createInflightMiddleware(requests, { resetOn: loggedOut }))
 */
export function createInflightMiddleware(
  requests: Registry,
  { resetOn }: MiddlewareOptions = {},
): Middleware<object, unknown> {
  const kernel = kernelOf(requests)
  check(kernel, 'requests', 'the result of createRegistry()', requests)
  checkMatcher('resetOn', resetOn)

  return (store) => {
    if (kernel.link) {
      throw new Error('This registry already has a store. Call createRegistry() once per store.')
    }
    const link = (kernel.link = new Link(kernel, store as Store, resetOn))
    kernel.extendContext = createContextExtender(link)

    return (next) => (action) =>
      typeof action === 'object' && typeof (action as InflightAction | null)?.type === 'string'
        ? handle(link, action as InflightAction, next)
        : next(action)
  }
}

function handle(link: Link, action: InflightAction, next: (action: unknown) => unknown): unknown {
  const { kernel, store, cancellable } = link
  const pass = () => link.pass(action, next)
  const filter = action.payload as Filter | undefined

  switch (action.type) {
    case cancelRequests.type:
      checkFilter(filter)
      return cancelFlights(findFlights(kernel, filter), undefined, pass)

    case resetRequests.type: {
      checkFilter(filter)
      const entries = findEntries(link.entries(), filter)
      const result = cancelFlights(findFlights(kernel, filter), RESET, () => {
        for (const entry of entries) forget(link, entry)
        return pass()
      })
      link.onStale?.(entries.map(({ key }) => key))
      return result
    }

    case evicted.type:
      for (const key of action.payload as string[]) forget(link, link.entry(key))
      return pass()

    case invalidateRequests.type: {
      checkFilter(filter)
      const keys = link.dependencies.affectedBy(filter, link.entries())
      for (const key of keys) {
        const flight = kernel.flights.get(key)
        if (flight?.hasStarted) flight.isOutdated = true
      }
      link.onStale?.(keys)
      return link.pass({ ...action, meta: { ...action.meta, keys } }, next)
    }
  }

  if (isMatch(link.resetOn, action)) {
    // Resetting first means that nothing which reacts to a logout finds the old user's data. What
    // starts in reaction to the reset itself still has the old credentials, so it is cancelled too.
    store.dispatch(resetRequests())
    return cancelFlights(findFlights(kernel), RESET, pass)
  }

  const write = action.meta?.inflight
  if (write && !action.meta?.aborted) link.dependencies.dropped.delete(write.key)
  const release = write && link.hold(write.key, write.limits)
  try {
    return cancellable.size
      ? cancelFlights(flightsCancelledBy(link, action), undefined, pass)
      : pass()
  } finally {
    release?.()
  }
}

/** Updates what is kept beside the slice, for an entry that is about to be dropped. */
function forget(link: Link, entry: Entry | undefined): void {
  if (!entry) return
  link.retentions.get(entry.typePrefix)?.unused.delete(entry.key)
  link.dependencies.drop(entry)
}

function flightsCancelledBy(link: Link, action: InflightAction): Flight[] {
  return link.jobsCancelledBy(action).flatMap((job) => {
    link.cancellable.delete(job)
    return findFlights(link.kernel, { typePrefix: job.typePrefix })
  })
}
