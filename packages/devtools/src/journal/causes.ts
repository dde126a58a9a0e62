import { defer } from '../../../core/src/internal.js'
import type { Flight } from '../../../core/src/internal.js'
import { getEntry } from '../../../redux/src/internal.js'
import type { Link, LoadReason, StoreJob } from '../../../redux/src/internal.js'

const MAX_UNDONE_KEYS = 20_000

/** Why a load started: in a word, and in a sentence. */
export interface Cause {
  readonly name: string
  readonly text: string
}

const BY_HOOK: Record<LoadReason, Cause> = {
  mount: { name: 'mount', text: 'A component mounted, or changed its argument.' },
  suspense: { name: 'suspense', text: 'A component suspended.' },
  poll: { name: 'poll', text: 'A poll fell due.' },
  refetchOnFocus: { name: 'focus', text: 'The page regained focus.' },
  refetchOnReconnect: { name: 'reconnect', text: 'The device came back online.' },
}
const FORCED: Cause = { name: 'force', text: 'It was called with force, as refetch does.' }
const WRITE: Cause = { name: 'write', text: 'A mutation was called.' }
const FAILED: Cause = { name: 'retry', text: 'It was called, and its last load had failed.' }
const STALE: Cause = { name: 'stale', text: 'It was called, and its data was not fresh.' }
const CALLED: Cause = { name: 'call', text: 'It was called.' }

/** Works out why each load starts, from what has just happened to its key. */
export class Causes {
  private readonly link: Link
  /** What a hook or a call has said of the key that it is asking for right now. */
  private asking?: { key: string; cause: Cause }
  /** What has made each key's result old, since its last load began. */
  private readonly undone = new Map<string, Cause>()
  /** The action whose dispatch has led to whatever is happening. */
  private outermost?: { type: string; payload?: unknown }

  constructor(link: Link) {
    const { events, kernel } = (this.link = link)
    link.intercept(
      (next) => (action) => {
        const outer = this.outermost
        this.outermost ??= action
        try {
          return next(action)
        } finally {
          this.outermost = outer
        }
      },
      { isOutermost: true },
    )
    events.on('wanted', (key, reason) => this.noteAsking(key, BY_HOOK[reason]))
    kernel.events.on('asking', (key, force) => {
      if (force && this.asking?.key !== key) this.noteAsking(key, FORCED)
    })
    events.on('invalidated', ({ keys }) => this.undo(keys, 'invalidation', 'It was invalidated by'))
    events.on('overtaken', ({ keys }) => this.undo(keys, 'setData', 'Its load was overtaken by'))
    events.on('dropping', ({ key }) => {
      if (this.outermost?.type === 'inflight/evict') this.undone.delete(key)
      else this.undo([key], 'reset', 'It was reset by')
    })
  }

  /** The cause of a flight that has just got its first caller. */
  take(flight: Flight, parent: Flight | undefined): Cause {
    const { key } = flight
    const asked = this.asking?.key === key ? this.asking.cause : undefined
    const undone = this.undone.get(key)
    this.undone.delete(key)
    this.asking = undefined
    const direct = asked ?? (parent && { name: 'step', text: `It is a step of ${parent.key}.` })
    if (undone && direct)
      return { name: (asked ?? undone).name, text: `${direct.text} ${undone.text}` }
    return direct ?? undone ?? this.causeOfPlainCall(flight)
  }

  /** The caller has joined a running flight, or was answered by the store. */
  forgetAsking(): void {
    this.asking = undefined
  }

  private causeOfPlainCall({ key, job }: Flight): Cause {
    if ((job as StoreJob).isWrite) return WRITE
    const state = getEntry(this.link.entries(), key)?.state
    if (state?.error !== undefined) return FAILED
    return state?.updatedAt === undefined ? CALLED : STALE
  }

  private noteAsking(key: string, cause: Cause): void {
    if (!this.asking) defer(() => this.forgetAsking())
    this.asking = { key, cause }
  }

  private undo(keys: Iterable<string>, name: string, opening: string): void {
    const { undone } = this
    const cause = { name, text: `${opening} ${this.describeAction()}.` }
    if (undone.size > MAX_UNDONE_KEYS) undone.clear()
    for (const key of keys) undone.set(key, cause)
  }

  private describeAction(): string {
    const { type, payload } = this.outermost ?? {}
    if (type && !/^inflight\/(invalidate|reset)$/.test(type)) return type
    const by = this.link.actor?.flight.key
    if (by) return by
    return type ? `${type}${payload ? ` ${JSON.stringify(payload)}` : ''}` : 'a restored state'
  }
}
