import type { Middleware } from '@reduxjs/toolkit'
import type { LoaderContext } from '../../../core/src/index.js'
import { check, isObject } from '../../../core/src/internal.js'
import type { CoreRegistry } from '../../../core/src/internal.js'
import { dependenciesOf } from '../chains/dependencies.js'
import { invalidationOf } from '../chains/invalidation.js'
import { cancelOnOf } from '../request/cancelOn.js'
import { invalidateOnOf } from '../request/invalidateOn.js'
import { warnOfUnknownOptions } from '../request/unknownOptions.js'
import { retentionsOf } from '../retention/retention.js'
import { entryIndexOf } from '../slice/findEntries.js'
import { freshnessOf } from '../slice/freshness.js'
import { HANDLER } from './actions.js'
import type { InflightAction } from './actions.js'
import { cancellationOf } from './cancellation.js'
import { storeContextsOf } from './context.js'
import { kernelOf, linkSlotOf } from './findLink.js'
import { lateRehydrationOf } from './lateRehydration.js'
import { Link } from './link.js'
import { logoutsOf } from './logout.js'
import { checkMatcher } from './matcher.js'
import type { ActionMatcher } from './matcher.js'
import { otherStoresOf } from './otherStores.js'
import type { Store } from './types.js'

/**
 * The features that a plain action or a preloaded slice can call for, so that they cannot wait for
 * their first use. Actions pass through them in this order.
 */
const FEATURES: ((link: Link) => unknown)[] = [
  otherStoresOf,
  entryIndexOf,
  freshnessOf,
  dependenciesOf,
  cancellationOf,
  invalidationOf,
  logoutsOf,
  lateRehydrationOf,
  retentionsOf,
  cancelOnOf,
  invalidateOnOf,
  storeContextsOf,
]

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
  requests: CoreRegistry<LoaderContext>,
  options: MiddlewareOptions = {},
): Middleware<object, unknown> {
  const kernel = kernelOf(requests)
  check(kernel, 'requests', 'the result of createRegistry()', requests)
  const { resetOn } = options
  checkMatcher('resetOn', resetOn)
  if (process.env.NODE_ENV !== 'production')
    warnOfUnknownOptions('The middleware', options, ['resetOn'])

  return (store) => (next) => {
    const slot = linkSlotOf(kernel)
    if (slot.link) {
      throw new Error(
        process.env.NODE_ENV === 'production'
          ? 'This registry already has a store.'
          : 'This registry already has a store. Call createRegistry() once per store.',
      )
    }
    const link = (slot.link = new Link(kernel, store as Store, next))
    for (const attach of FEATURES) attach(link)
    logoutsOf(link).resetOn = resetOn

    return (action) => {
      if (!isAction(action)) return next(action)
      const handler = (action as { [HANDLER]?: (link: Link) => void })[HANDLER]
      if (!handler) return link.handle(action)
      handler(link)
      return action
    }
  }
}

function isAction(value: unknown): value is InflightAction {
  return isObject(value) && typeof (value as InflightAction).type === 'string'
}
