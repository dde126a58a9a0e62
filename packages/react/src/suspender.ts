import {
  defer,
  elapsed,
  entriesOf,
  getEntry,
  noop,
  setWeakTimeout,
} from '../../redux/src/forHooks.js'
import type { CancelEvent } from '../../redux/src/forHooks.js'
import type { ReaderProps } from './reader.js'
import { hooksOf } from './storeHooks.js'
import type { Hooks } from './storeHooks.js'
import { warnOfStorm } from './stormWarning.js'
import type { ReduxStore } from './useRedux.js'

/** How long a result waits for its component to mount, safe from `gcTime` and `staleTime`. */
export const MOUNT_TIME = 1000
/** How long it waits while other renders' loads run, one of which may be its component's next. */
const MAX_MOUNT_TIME = 60_000
/** How long after a render suspends its commit's effects may run. No person cancels so soon. */
const COMMIT_TIME = 250
/** How long a failure waits for React to show it. */
const FAILURE_TIME = 30_000

/** The time during which the renders of one key are suspended. */
interface Wait {
  readonly promise: Promise<void>
  readonly startedAt: number
  /** Has React render again, which shows the data, throws the failure, or begins another wait. */
  readonly end: () => void
}

interface Failure {
  /** Failures that left no entry share one anchor. */
  readonly key: string
  readonly error: unknown
  /** When it happened, or was last thrown. */
  time: number
  throws: number
  isShown?: boolean
}

export function hasData(root: unknown, key: string): boolean {
  return getEntry(entriesOf(root), key)?.state.updatedAt !== undefined
}

/**
 * Loads for renders that suspend. Such a render keeps no state and may never commit, so all that
 * is kept here goes away by itself: a wait when it ends, a failure with its entry.
 */
class Suspender {
  private readonly hooks: Hooks
  private readonly waits = new Map<string, Wait>()
  private failures = new WeakMap<object, Failure>()
  private readonly releases = new Set<() => void>()
  private lastWaitEnd = 0

  constructor(hooks: Hooks) {
    const { link } = (this.hooks = hooks)
    link.events.on('reset', ({ keys }) => {
      if (!keys) this.failures = new WeakMap()
      for (const key of keys ?? [...this.waits.keys()]) this.waits.get(key)?.end()
    })
    link.events.on('cancelling', (event) => this.onCancelling(event))
  }

  /** What the render must throw: a promise to wait for, or the error of the load it waited for. */
  whatToThrow(key: string, props: ReaderProps): unknown {
    const wait = this.waits.get(key)
    if (wait) return wait.promise

    const failure = this.failures.get(this.anchorOf(key, props))
    if (failure?.key !== key || this.isOver(failure)) return this.wait(key, props)
    // React renders twice before it gives an error to a boundary. Any render after that is the
    // boundary's retry. React gives no sign of this, so it is a guess, which the back-off bounds.
    failure.time = elapsed()
    if (++failure.throws > 1) defer(() => (failure.isShown = true))
    return failure.error
  }

  private isOver({ key, time, throws, isShown }: Failure): boolean {
    if (elapsed() - time > (throws ? MOUNT_TIME : FAILURE_TIME)) return true
    return !!isShown && !this.hooks.backoff.waitFor(key)
  }

  /** A reset is no failure. Nor is the navigation that is announced just after its page rendered. */
  private onCancelling({ flights, cause }: CancelEvent): void {
    for (const flight of flights) {
      const wait = this.waits.get(flight.key)
      if (!wait || cause === 'key') continue
      if (cause === 'reset' || elapsed() - wait.startedAt < COMMIT_TIME)
        flight.whenEnded(() => flight.status === 'cancelled' && wait.end())
    }
  }

  /** A failure holds until its entry changes, as it does on an invalidation or a reset. */
  private anchorOf(key: string, { request }: ReaderProps): object {
    return getEntry(entriesOf(this.hooks.link.store.getState()), key) ?? request
  }

  private wait(key: string, props: ReaderProps): Promise<void> {
    let resolve: () => void
    let stop = noop
    const wait: Wait = {
      promise: new Promise((settle) => (resolve = settle)),
      startedAt: elapsed(),
      end: () => {
        if (this.waits.get(key) !== wait) return
        this.waits.delete(key)
        this.lastWaitEnd = elapsed()
        stop()
        resolve()
      },
    }
    this.waits.set(key, wait)
    // Dispatching during a render would update other components in the middle of it.
    defer(() => {
      if (this.waits.get(key) !== wait) return
      stop = this.watch(key, props, wait)
      this.load(key, props, wait)
    })
    return wait.promise
  }

  /** Ends the wait when the key has data, from wherever. Returns the function that stops. */
  private watch(key: string, { request }: ReaderProps, wait: Wait): () => void {
    const { link, hub } = this.hooks
    const release = link.hold(key, request.limits)
    const unwatch = hub.watch(key, { wake: () => this.endIfLoaded(key, wait) })
    return () => {
      unwatch()
      if (release) this.releaseLater(release)
    }
  }

  private load(key: string, props: ReaderProps, wait: Wait): void {
    const { link, backoff } = this.hooks
    const fail = (error: unknown) => {
      if (this.waits.get(key) !== wait) return
      this.failures.set(this.anchorOf(key, props), { key, error, time: elapsed(), throws: 0 })
      wait.end()
    }

    const ms = backoff.waitFor(key)
    if (ms) {
      if (process.env.NODE_ENV !== 'production') warnOfStorm(backoff, key)
      // The page may be gone by then, so it is React that must ask again.
      const timer = setTimeout(wait.end, ms < Infinity ? ms : MOUNT_TIME)
      return void wait.promise.then(() => clearTimeout(timer))
    }
    backoff.noteLoad(key)
    try {
      // A store that Redux DevTools holds in the past shows no result. The wait then goes on.
      link.store.dispatch(props.request(props.arg)).then(() => this.endIfLoaded(key, wait), fail)
    } catch (error) {
      fail(error)
    }
  }

  private endIfLoaded(key: string, wait: Wait): void {
    if (hasData(this.hooks.link.store.getState(), key)) wait.end()
  }

  private releaseLater(release: () => void): void {
    const deadline = elapsed() + MAX_MOUNT_TIME
    const task = () => {
      // A component that needs two results would otherwise lose each while it waits for the other.
      const ms = this.waits.size ? MOUNT_TIME : this.lastWaitEnd + MOUNT_TIME - elapsed()
      if (ms > 0 && elapsed() < deadline) return setWeakTimeout(task, Math.min(ms, MOUNT_TIME))
      this.releases.delete(task)
      release()
    }
    this.releases.add(task)
    setWeakTimeout(task, MOUNT_TIME)
  }
}

const suspenders = /* @__PURE__ */ new WeakMap<ReduxStore, Suspender>()

export function suspenderOf(store: ReduxStore): Suspender {
  if (!suspenders.has(store)) suspenders.set(store, new Suspender(hooksOf(store)))
  return suspenders.get(store)!
}
