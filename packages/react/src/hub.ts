import { defer, entriesOf, forEachChange, linkOf } from '../../redux/src/forHooks.js'
import type { Link } from '../../redux/src/forHooks.js'
import type { ReduxStore } from './useRedux.js'

/** A mounted hook, as the hub sees it. */
export interface Watcher {
  /** Tells React that the key's entry has changed. */
  readonly wake: () => void
  /** Asks for the key again, which joins its flight or starts one. */
  ask(): unknown
  /** A flight of the key has ended. */
  onSettle(): void
}

/**
 * The one store subscription of all hooks. With a subscription each, every action would cost a
 * lookup per hook; the hub compares the slices and wakes only the watchers of the keys that changed.
 */
export class Hub {
  readonly link: Link
  /** The watchers that are about to ask again. */
  readonly due = new Set<Watcher>()
  private readonly store: ReduxStore
  private readonly watchers = new Map<string, Set<Watcher>>()
  private unsubscribe?: () => void
  private seen: ReturnType<typeof entriesOf>

  constructor(store: ReduxStore, link: Link) {
    const { watchers } = this
    this.store = store
    this.link = link
    link.onStale = (keys = [...watchers.keys()]) => {
      for (const key of keys) watchers.get(key)?.forEach(this.askSoon)
      // Comparing slices misses an entry that was made and reset within one batch of updates.
      this.wake(keys)
    }
    link.kernel.listeners.add((type, { key, callers, hasStarted, status }) => {
      // Hooks also render the flights that others start, and so take over one that is abandoned.
      const isAbandoned = type === 'leave' && !callers.size && hasStarted && !status
      if (!isAbandoned && type !== 'settle') return
      for (const watcher of watchers.get(key) ?? []) {
        if (isAbandoned) watcher.ask()
        else watcher.onSettle()
        // What a cancel action stopped must not start again for an invalidation just before it.
        if (status === 'cancelled' && hasStarted && this.due.delete(watcher)) watcher.wake()
      }
      // RTK holds notifications until the next frame, to gather more. None are coming.
      if (watchers.size && !link.kernel.flights.size) this.wakeChanged()
    })
  }

  watch(key: string, watcher: Watcher): () => void {
    const { watchers } = this
    if (!watchers.size) this.subscribe()
    const group = watchers.get(key) ?? new Set()
    watchers.set(key, group.add(watcher))
    return () => {
      this.due.delete(watcher)
      group.delete(watcher)
      if (!group.size) watchers.delete(key)
      if (watchers.size) return
      this.unsubscribe?.()
      this.seen = undefined
    }
  }

  /** Waiting turns a burst of invalidations into one load. */
  readonly askSoon = (watcher: Watcher): void => {
    const { due } = this
    if (!due.size) {
      // React renders in a microtask. Going after it spares the components that a logout unmounts.
      defer(() =>
        defer(() => {
          for (const next of [...due]) if (due.delete(next)) next.ask()
        }),
      )
    }
    due.add(watcher)
  }

  private subscribe(): void {
    this.seen = entriesOf(this.store.getState())
    this.unsubscribe = this.store.subscribe(this.wakeChanged)
  }

  private readonly wakeChanged = (): void => {
    const before = this.seen
    this.seen = entriesOf(this.store.getState())
    const keys: string[] = []
    // An entry can be anything at all, in the moment before restored state is repaired.
    forEachChange(before, this.seen, (entry) => keys.push(entry?.key))
    this.wake(keys)
  }

  private wake(keys: string[]): void {
    // A set, because one component may watch many of the keys.
    const wakes = new Set<() => void>()
    for (const key of keys) this.watchers.get(key)?.forEach(({ wake }) => wakes.add(wake))
    for (const wake of wakes) wake()
  }
}

export function hubOf(store: ReduxStore): Hub {
  const link: Link & { hub?: Hub } = store.dispatch((_, getState, extra) => linkOf(getState, extra))
  return (link.hub ??= new Hub(store, link))
}
