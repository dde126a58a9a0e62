import { elapsed } from '../../core/src/clock.js'
import { evicted } from './actions.js'
import type { Limits } from './actions.js'
import { getEntry } from './entries.js'
import type { Link } from './link.js'
import { entriesOf, findEntries } from './slice.js'
import { setWeakTimeout } from './weakTimeout.js'

/** Enforces one request's `gcTime` and `maxEntries` in one store. */
export class Retention {
  /** When each unused key was last let go, oldest first. */
  readonly unused = new Map<string, number>()
  /** How many hooks and flights are using each of the other keys. */
  private readonly held = new Map<string, number>()
  private readonly link: Link
  private readonly limits: Limits
  private hasTimer = false

  constructor(link: Link, limits: Limits) {
    this.link = link
    this.limits = limits
    this.discover()
  }

  /** Takes on the entries that came with restored state. */
  discover(): void {
    const { typePrefix } = this.limits
    for (const { key } of findEntries(entriesOf(this.link.store.getState()), { typePrefix })) {
      if (!this.held.has(key) && !this.unused.has(key)) this.unused.set(key, elapsed())
    }
  }

  /** Keeps the key's entry until the returned function is called. */
  hold(key: string): () => void {
    const { held, unused } = this
    unused.delete(key)
    held.set(key, (held.get(key) ?? 0) + 1)
    this.sweep()
    return () => {
      const users = held.get(key)! - 1
      if (users) return void held.set(key, users)
      held.delete(key)
      if (getEntry(entriesOf(this.link.store.getState()), key)) unused.set(key, elapsed())
      this.sweep()
    }
  }

  /** Only the timer drops by age, so that even a `gcTime` of 0 lets callers see their result. */
  private sweep(now = -Infinity): void {
    const { gcTime = Infinity, maxEntries = Infinity } = this.limits
    const dropped: string[] = []
    for (const [key, since] of this.unused) {
      if (this.unused.size + this.held.size <= maxEntries && now < since + gcTime) {
        if (gcTime < Infinity && !this.hasTimer) {
          this.hasTimer = true
          setWeakTimeout(this.expire, Math.max(0, since + gcTime - elapsed()))
        }
        break
      }
      this.unused.delete(key)
      dropped.push(key)
    }
    if (dropped.length) this.link.store.dispatch(evicted(dropped, this.link.id))
  }

  private readonly expire = (): void => {
    this.hasTimer = false
    this.sweep(elapsed())
  }
}
