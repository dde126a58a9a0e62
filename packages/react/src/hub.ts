import { entriesOf, forEachChange } from '../../redux/src/forHooks.js'
import type { Link } from '../../redux/src/forHooks.js'
import type { ReduxStore } from './useRedux.js'

/** Whoever shows a key, or waits for it. */
export interface Watcher {
  /** Told that the key's entry may have changed. */
  readonly wake: () => void
}

/**
 * The one store subscription of all hooks. With a subscription each, every action would cost a
 * lookup per hook; the hub compares the slices and wakes only the watchers of the keys that changed.
 */
export class Hub {
  private readonly store: ReduxStore
  private readonly watchers = new Map<string, Set<Watcher>>()
  private unsubscribe?: () => void
  private seen: ReturnType<typeof entriesOf>

  constructor(store: ReduxStore, link: Link) {
    this.store = store
    // Comparing slices misses an entry that was made and reset within one batch of updates.
    link.events.on('reset', ({ keys }) => this.wake(keys ?? [...this.watchers.keys()]))
    link.kernel.listeners.add((type) => {
      // RTK holds notifications until the next frame, to gather more. None are coming.
      if (type === 'settle' && this.watchers.size && !link.kernel.flights.size) this.wakeChanged()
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
      if (watchers.size) return
      this.unsubscribe?.()
      this.seen = undefined
    }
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

  private wake(keys: readonly string[]): void {
    // A set, because one component may watch many of the keys.
    const wakes = new Set<() => void>()
    for (const key of keys) this.watchers.get(key)?.forEach(({ wake }) => wakes.add(wake))
    for (const wake of wakes) wake()
  }
}
