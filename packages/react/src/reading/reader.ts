import { cancelRequests } from '../../../redux/src/index.js'
import type { CallerPromise, RequestState } from '../../../redux/src/index.js'
import {
  check,
  defer,
  elapsed,
  entriesOf,
  freshnessOf,
  getEntry,
  holdEntry,
  IDLE,
  isFresh,
  noop,
} from '../../../redux/src/internal.js'
import type { Entry, Flight, RequestInternals, Thunk } from '../../../redux/src/internal.js'
import type { AnyHookOptions } from '../hooks/options.js'
import { backoffOf } from '../loading/backoff.js'
import { schedulerOf } from '../loading/scheduler.js'
import type { Loadable } from '../loading/scheduler.js'
import { hasTriggers, Triggers } from '../loading/triggers.js'
import { knownLinkOf, linkOfStore } from '../store/storeLink.js'
import type { ReduxStore } from '../store/useRedux.js'
import { hubOf } from './hub.js'
import type { Watcher } from './hub.js'

/** What one render passed to the hook. It may change while the key stays the same. */
export interface ReaderProps {
  readonly request: RequestInternals
  readonly arg: unknown
  readonly options: AnyHookOptions
  /** Data younger than this is not loaded again on mounting. */
  readonly staleTime: number
}

/** The key of a hook under `skipToken`. */
export const NO_KEY = ''

const FIRST_LOAD = { isFetching: true, data: undefined, error: undefined, updatedAt: undefined }

/** One hook's use of one key: a caller while it is mounted. Without a key, it does nothing. */
export class Reader implements Watcher, Loadable {
  readonly store: ReduxStore
  readonly key: string
  /** Those of the latest committed render. */
  props: ReaderProps
  wake = noop
  isMounted = false
  private readonly calls = new Set<CallerPromise<unknown>>()
  private idleSince = 0
  private triggers?: Triggers

  constructor(store: ReduxStore, key: string, props: ReaderProps) {
    this.store = store
    this.key = key
    this.props = props
  }

  /** What to render. When a load is about to start, that is what the store will show once it has. */
  read(root: unknown, staleTime: number): RequestState<unknown, unknown> {
    if (!this.key) return IDLE
    // A missing reducer is reported on mounting. Until then, it may be one that was just injected.
    const entry = getEntry(entriesOf(root), this.key)
    const state = entry?.state ?? IDLE
    if (!this.showsLoad(entry, staleTime)) return state
    return entry ? { ...state, isFetching: true, error: undefined } : FIRST_LOAD
  }

  readonly subscribe = (wake: () => void): (() => void) => {
    const { key } = this
    if (!key) return noop
    const link = linkOfStore(this.store)
    const unschedule = schedulerOf(link).add(this)
    const release = holdEntry(link, key, this.props.request.limits)
    const unwatch = hubOf(link).watch(this.store, key, this)
    this.wake = wake
    this.isMounted = true
    this.idleSince = elapsed()

    return () => {
      this.isMounted = false
      this.armTriggers()
      unschedule()
      unwatch()
      // The component may be back within this tick, as under StrictMode.
      if (this.calls.size) defer(this.leave)
      if (release) defer(release)
    }
  }

  readonly refetch = (): CallerPromise<unknown> => this.ask(true)

  readonly cancel = (): void => {
    if (this.key) this.store.dispatch(cancelRequests({ key: this.key }))
  }

  needsLoad(): boolean {
    const link = linkOfStore(this.store)
    link.catchUp()
    const { staleTime } = this.isMounted ? this.props.request : this.props
    return (
      link.kernel.flights.has(this.key) ||
      !freshnessOf(link).isFresh(link.entry(this.key), staleTime)
    )
  }

  ask(force?: boolean): CallerPromise<unknown> {
    return this.call(({ request, arg }) => request(arg, { force }))
  }

  /** Dispatches a thunk as this hook's own call, which it leaves when it unmounts. */
  call(createThunk: (props: ReaderProps) => Thunk<CallerPromise<unknown>>): CallerPromise<unknown> {
    check(this.key, 'The argument of a hook that loads', 'other than skipToken', undefined)
    const call = this.store.dispatch(createThunk(this.props))
    const forget = () => this.calls.delete(call)
    this.calls.add(call)
    call.then(forget, forget)
    return call
  }

  onSettle(flight: Flight): void {
    this.idleSince = elapsed()
    try {
      this.armTriggers()
      this.triggers?.onSettle(flight)
    } catch (error) {
      // This runs inside the kernel, where an option's bug must not leave a flight half ended.
      console.error(error)
    }
  }

  /** Follows the options of the latest render. */
  armTriggers(): void {
    const { options } = this.props
    this.triggers?.stop()
    if (!this.isMounted || !(this.triggers || hasTriggers(options))) return
    this.triggers ??= new Triggers(linkOfStore(this.store), this)
    this.triggers.start(options, this.idleSince)
  }

  private showsLoad(entry: Entry | undefined, staleTime: number): boolean {
    const link = knownLinkOf(this.store)
    if (!link) return !isFresh(entry, staleTime)
    const scheduler = schedulerOf(link)
    const wantsLoad = !this.isMounted || scheduler.due.has(this) || scheduler.heldBack.has(this)
    if (!wantsLoad || freshnessOf(link).isFresh(entry, staleTime)) return false
    // While a load is held back, a result or an error is the truer thing to show.
    const { updatedAt, error } = entry?.state ?? IDLE
    return (updatedAt === undefined && error === undefined) || !backoffOf(link).waitFor(this.key)
  }

  private readonly leave = (): void => {
    if (this.isMounted || this.props.options.abortOnUnmount === false) return
    for (const call of this.calls) call.abort()
  }
}
