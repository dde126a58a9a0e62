import { defer, RESET, setWeakTimeout } from '../../redux/src/forHooks.js'
import { hubOf } from './hub.js'
import type { Hub } from './hub.js'
import type { ReaderProps } from './reader.js'
import type { ReduxStore } from './useRedux.js'

/** How long a result waits for its component to mount, safe from `gcTime` and `staleTime`. */
export const MOUNT_TIME = 1000
/** How long it waits while other renders' loads run, one of which may be its component's next. */
const MAX_MOUNT_TIME = 60_000
/** How long a failure waits for React to show it. */
const FAILURE_TIME = 30_000
/** After this many retries that each follow a failure within `MOUNT_TIME`, React is looping. */
const MAX_QUICK_RETRIES = 3

interface Failure {
  /** Failures that left no entry share one anchor. */
  readonly key: string
  readonly error: unknown
  readonly quickRetries: number
  /** When it happened, or was last thrown. */
  time: number
  throws: number
  isShown?: boolean
}

/**
 * Loads for renders that suspend. Such a render keeps no state and may never commit, so all that
 * is kept here goes away by itself: a load when it ends, a failure with its entry.
 */
class Suspender {
  private readonly hub: Hub
  private readonly loading = new Map<string, Promise<void>>()
  private readonly failures = new WeakMap<object, Failure>()
  private readonly releases = new Set<() => void>()
  private lastLoadEnd = 0

  constructor(hub: Hub) {
    this.hub = hub
  }

  /** What the render must throw: a promise to wait for, or the error of the load it waited for. */
  whatToThrow(key: string, props: ReaderProps): unknown {
    const loading = this.loading.get(key)
    if (loading) return loading

    const failure = this.failures.get(this.anchorOf(key, props))
    const age = Date.now() - (failure?.time ?? -Infinity)
    if (failure?.key !== key || age > (failure.throws ? MOUNT_TIME : FAILURE_TIME))
      return this.load(key, props, 0)
    if (failure.isShown) return this.load(key, props, failure.quickRetries + 1)

    // React renders twice before it gives an error to a boundary. Any render after that is the
    // boundary's retry. React gives no sign of this, so a wrong guess must not repeat forever.
    failure.time = Date.now()
    if (++failure.throws > 1 && failure.quickRetries < MAX_QUICK_RETRIES)
      defer(() => (failure.isShown = true))
    return failure.error
  }

  /** A failure holds until its entry changes, as it does on an invalidation or a reset. */
  private anchorOf(key: string, { request }: ReaderProps): object {
    return this.hub.link.entry(key) ?? request
  }

  private load(key: string, props: ReaderProps, quickRetries: number): Promise<void> {
    const { link } = this.hub
    const { request, arg } = props
    const load = async () => {
      // Dispatching during a render would update other components in the middle of it.
      await Promise.resolve()
      const release = link.hold(key, request.limits)
      try {
        await link.store.dispatch(request(arg))
      } catch (error) {
        const isReset = (error as Error | undefined)?.message === RESET
        if (!isReset)
          this.failures.set(this.anchorOf(key, props), {
            key,
            error,
            quickRetries,
            time: Date.now(),
            throws: 0,
          })
      }
      this.loading.delete(key)
      this.lastLoadEnd = Date.now()
      if (release) this.releaseLater(release)
    }
    const loading = load()
    this.loading.set(key, loading)
    return loading
  }

  private releaseLater(release: () => void): void {
    const deadline = Date.now() + MAX_MOUNT_TIME
    const task = () => {
      // A component that needs two results would otherwise lose each while it waits for the other.
      const wait = this.loading.size ? MOUNT_TIME : this.lastLoadEnd + MOUNT_TIME - Date.now()
      if (wait > 0 && Date.now() < deadline) return setWeakTimeout(task, Math.min(wait, MOUNT_TIME))
      this.releases.delete(task)
      release()
    }
    this.releases.add(task)
    setWeakTimeout(task, MOUNT_TIME)
  }
}

export function suspenderOf(store: ReduxStore): Suspender {
  const hub: Hub & { suspender?: Suspender } = hubOf(store)
  return (hub.suspender ??= new Suspender(hub))
}
