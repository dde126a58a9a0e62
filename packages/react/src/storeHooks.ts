import { linkOf } from '../../redux/src/forHooks.js'
import type { Link, ResetEvent } from '../../redux/src/forHooks.js'
import { Backoff } from './backoff.js'
import { Hub } from './hub.js'
import { Scheduler } from './scheduler.js'
import type { ReduxStore } from './useRedux.js'

/** What all the hooks of one store share. */
export interface Hooks {
  readonly link: Link
  readonly hub: Hub
  readonly backoff: Backoff
  readonly scheduler: Scheduler
  readonly resetListeners: Set<(reset?: ResetEvent) => void>
}

/** A store gets them when its first hook commits or suspends: a plain render dispatches nothing. */
export const hooksByStore = /* @__PURE__ */ new WeakMap<ReduxStore, Hooks>()

export function hooksOf(store: ReduxStore): Hooks {
  if (!hooksByStore.has(store)) hooksByStore.set(store, createHooks(store))
  return hooksByStore.get(store)!
}

function createHooks(store: ReduxStore): Hooks {
  const link = store.dispatch((_, getState, extra) => linkOf(getState, extra))
  const resetListeners: Hooks['resetListeners'] = new Set()
  for (const name of ['reset', 'restored'] as const)
    link.events.on(name, (reset) => resetListeners.forEach((listener) => listener(reset)))
  const backoff = new Backoff(link)
  const scheduler = new Scheduler(link, backoff)
  return { link, backoff, scheduler, hub: new Hub(store, link), resetListeners }
}
