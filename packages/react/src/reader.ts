import {
  cancelRequests,
  check,
  defer,
  IDLE,
  isFresh,
  noop,
  RESET,
  selectEntry,
} from '../../redux/src/forHooks.js'
import type { RequestInternals, Thunk } from '../../redux/src/forHooks.js'
import type { CallerPromise, RequestState } from '../../redux/src/index.js'
import { hubOf } from './hub.js'
import type { Hub, Watcher } from './hub.js'
import type { AnyHookOptions } from './options.js'
import { hasTriggers, Triggers } from './triggers.js'
import type { ReduxStore } from './useRedux.js'

/** What one render passed to the hook. It may change while the key stays the same. */
export interface ReaderProps {
  readonly request: RequestInternals
  readonly arg: unknown
  readonly options: AnyHookOptions
  /** Data younger than this is not loaded again on mounting. */
  readonly staleTime: number
}

const FIRST_LOAD = { isFetching: true, data: undefined, error: undefined, updatedAt: undefined }

/** One hook's use of one key: a caller while it is mounted. Without a key, it does nothing. */
export class Reader implements Watcher {
  readonly store: ReduxStore
  readonly key: string | undefined
  /** Those of the latest committed render. */
  props: ReaderProps
  wake = noop
  /** Set on the first mount. */
  hub?: Hub
  private readonly calls = new Set<CallerPromise<unknown>>()
  private isMounted = false
  private idleSince = 0
  private triggers?: Triggers

  constructor(store: ReduxStore, key: string | undefined, props: ReaderProps) {
    this.store = store
    this.key = key
    this.props = props
  }

  /** What to render. When a load is about to start, that is what the store will show once it has. */
  read(root: unknown, staleTime: number): RequestState<unknown, unknown> {
    if (this.key === undefined) return IDLE
    const entry = selectEntry(root, this.key)
    const state = entry?.state ?? IDLE
    const willLoad = (!this.hub || this.hub.due.has(this)) && !isFresh(entry, staleTime)
    if (!willLoad) return state
    return entry ? { ...state, isFetching: true, error: undefined } : FIRST_LOAD
  }

  commit(props: ReaderProps): void {
    this.props = props
    this.armTriggers()
  }

  readonly subscribe = (wake: () => void): (() => void) => {
    const { key } = this
    if (key === undefined) return noop
    const { request, staleTime } = this.props
    const { link } = (this.hub = hubOf(this.store))
    if (link.kernel.flights.has(key) || !isFresh(link.entry(key), staleTime)) void this.ask()
    const release = link.hold(key, request.limits)
    const unwatch = this.hub.watch(key, this)
    this.wake = wake
    this.isMounted = true
    this.idleSince = Date.now()

    return () => {
      this.isMounted = false
      this.armTriggers()
      unwatch()
      // The component may be back within this tick, as under StrictMode.
      if (release) defer(release)
      if (this.props.options.abortOnUnmount !== false) this.calls.forEach((call) => call.abort())
    }
  }

  readonly refetch = (): CallerPromise<unknown> => this.ask(true)

  readonly cancel = (): void => {
    if (this.key) this.store.dispatch(cancelRequests({ key: this.key }))
  }

  ask(force?: boolean): CallerPromise<unknown> {
    return this.call(({ request, arg }) => request(arg, { force }))
  }

  /** Dispatches a thunk as this hook's own call, which it leaves when it unmounts. */
  call(createThunk: (props: ReaderProps) => Thunk<CallerPromise<unknown>>): CallerPromise<unknown> {
    check(this.key, 'The argument of a hook that loads', 'other than skipToken', this.key)
    const call = this.store.dispatch(createThunk(this.props))
    this.calls.add(call)
    call.then(
      () => this.calls.delete(call),
      (error?: Error) => {
        this.calls.delete(call)
        // A reset of one step stops the whole chain, though the chain's own entry was not dropped.
        if (error?.message === RESET && this.isMounted) this.hub!.askSoon(this)
      },
    )
    return call
  }

  onSettle(): void {
    this.idleSince = Date.now()
    try {
      this.armTriggers()
    } catch (error) {
      // This runs inside the kernel, where an option's bug must not leave a flight half ended.
      console.error(error)
    }
  }

  private armTriggers(): void {
    const { options } = this.props
    this.triggers?.stop()
    if (!this.isMounted || !(this.triggers || hasTriggers(options))) return
    const { link } = this.hub!
    this.triggers ??= new Triggers(() => {
      // Loads never overlap. The end of the running one arms the timer again.
      if (!link.kernel.flights.has(this.key!)) void this.ask(true)
    })
    this.triggers.start(options, () => link.entry(this.key!)?.state.data, this.idleSince)
  }
}
