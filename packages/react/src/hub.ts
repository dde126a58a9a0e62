import { defer, entriesOf, forEachChange, linkOf } from '../../redux/src/forHooks.js'
import type { Link } from '../../redux/src/forHooks.js'
import type { ReduxStore } from './useRedux.js'

/** A mounted hook, as the hub sees it. */
export interface Watcher {
  /** The key's entry has changed. */
  wake(): void
  /** Asks for the key again, which joins its flight or starts one. */
  ask(): void
}

/**
 * The one store subscription of all hooks. With a subscription each, every action would cost a
 * lookup per hook; the hub compares the slices and wakes only the watchers of the keys that changed.
 */
export class Hub {
  private readonly store: ReduxStore
  private readonly watchers = new Map<string, Set<Watcher>>()
  /** The keys whose watchers are about to ask again. */
  readonly stale = new Set<string>()
  private unsubscribe?: () => void

  constructor(store: ReduxStore, link: Link) {
    this.store = store
    link.onStale = (keys) => this.reloadSoon(keys ?? this.watchers.keys())
    // Hooks also render the flights that others start, and so take over one that is abandoned.
    link.kernel.listeners.add((type, { key, callers, hasStarted, status }) => {
      if (type !== 'leave' || callers.size || !hasStarted || status) return
      this.watchers.get(key)?.forEach((watcher) => watcher.ask())
    })
  }

  watch(key: string, watcher: Watcher): () => void {
    const { watchers } = this
    if (!watchers.size) this.subscribe()
    const group = watchers.get(key) ?? new Set()
    watchers.set(key, group.add(watcher))
    return () => {
      group.delete(watcher)
      if (!group.size) watchers.delete(key)
      if (!watchers.size) this.unsubscribe?.()
    }
  }

  reloadSoon(keys: Iterable<string>): void {
    const wasScheduled = this.stale.size
    for (const key of keys) if (this.watchers.has(key)) this.stale.add(key)
    if (wasScheduled || !this.stale.size) return
    // React renders in a microtask. Going after it spares the components that a logout unmounts.
    defer(() =>
      defer(() => {
        const due = [...this.stale]
        this.stale.clear()
        for (const key of due) this.watchers.get(key)?.forEach((watcher) => watcher.ask())
      }),
    )
  }

  private subscribe(): void {
    let seen = entriesOf(this.store.getState())
    this.unsubscribe = this.store.subscribe(() => {
      const before = seen
      seen = entriesOf(this.store.getState())
      // An entry can be anything at all, in the moment before restored state is repaired.
      forEachChange(before, seen, (entry) => {
        this.watchers.get(entry?.key)?.forEach((watcher) => watcher.wake())
      })
    })
  }
}

export function hubOf(store: ReduxStore): Hub {
  const link: Link & { hub?: Hub } = store.dispatch((_, getState, extra) => linkOf(getState, extra))
  return (link.hub ??= new Hub(store, link))
}
