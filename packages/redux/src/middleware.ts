import type { Middleware } from '@reduxjs/toolkit'
import { findFlights } from '../../core/src/cancel.js'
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
  resetRequests,
  SET_DATA,
} from './actions.js'
import type { ActionMatcher, InflightAction } from './actions.js'
import { cancel, cancelForReset, forget, reset } from './cancellation.js'
import { createContextExtender } from './context.js'
import { kernelOf } from './findLink.js'
import { invalidate, overtake } from './invalidation.js'
import { Link } from './link.js'
import type { Store } from './store.js'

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

function handle(link: Link, given: InflightAction, next: (action: unknown) => unknown): unknown {
  const action = link.otherStores.translate(given)
  if (!action) return given
  const { kernel, store, cancellable } = link
  const pass = () => link.pass(action, next)
  const filter = action.payload as Filter | undefined

  switch (action.type) {
    case cancelRequests.type:
      checkFilter(filter)
      return cancel(link, findFlights(kernel, filter), filter?.key ? 'key' : 'sweep', pass)

    case resetRequests.type:
      checkFilter(filter)
      // An empty filter matches everything too.
      return reset(link, Object.keys(filter ?? {}).length ? filter : undefined, pass)

    case evicted.type:
      for (const key of action.payload as string[]) forget(link, link.entry(key))
      return pass()

    case invalidateRequests.type:
      checkFilter(filter)
      return link.pass(
        { ...action, meta: { ...action.meta, keys: invalidate(link, filter) } },
        next,
      )
  }

  if (isMatch(link.resetOn, action)) {
    // Resetting first means that nothing which reacts to a logout finds the old user's data. What
    // starts in reaction to the reset itself still has the old credentials, so it is cancelled too.
    store.dispatch(resetRequests())
    return cancelForReset(link, undefined, pass)
  }

  const write = action.meta?.inflight
  if (write && !action.meta?.aborted) link.dependencies.dropped.delete(write.key)
  if (write?.updatedAt !== undefined && !write.isExtension) link.freshness.noteArrival(write.key)
  if (write && action.type === SET_DATA) overtake(link, write.key)
  const release = write && link.hold(write.key, write.limits)
  try {
    return cancellable.size ? cancel(link, flightsCancelledBy(link, action), 'sweep', pass) : pass()
  } finally {
    release?.()
  }
}

function flightsCancelledBy(link: Link, action: InflightAction): Flight[] {
  return link.jobsCancelledBy(action).flatMap((job) => {
    link.cancellable.delete(job)
    return findFlights(link.kernel, { typePrefix: job.typePrefix })
  })
}
