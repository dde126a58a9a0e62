import { check, IDLE, isFresh, RESET, selectEntry } from '../../redux/src/forHooks.js'
import type { RequestInternals } from '../../redux/src/forHooks.js'
import { cancelRequests } from '../../redux/src/index.js'
import type { CallerPromise, RequestState } from '../../redux/src/index.js'
import { hubOf } from './hub.js'
import type { Hub } from './hub.js'
import type { ReduxStore } from './useRedux.js'

/** The props of the latest committed render. They may change while the key stays the same. */
export interface ReaderProps {
  request: RequestInternals
  arg: unknown
}

/** One hook's use of one key: a caller while it is mounted. Without a key, it does nothing. */
export class Reader {
  private readonly store: ReduxStore
  private readonly key: string | undefined
  private readonly calls = new Set<CallerPromise<unknown>>()
  private props: ReaderProps
  /** Set on mounting. */
  private hub?: Hub

  constructor(store: ReduxStore, key: string | undefined, props: ReaderProps) {
    this.props = props
    this.store = store
    this.key = key
  }

  commit(props: ReaderProps): void {
    this.props = props
  }

  /** What to render. When a load is about to start, that is what the store will show once it has. */
  read(root: unknown, staleTime: number): RequestState<unknown, unknown> {
    if (this.key === undefined) return IDLE
    const entry = selectEntry(root, this.key)
    const state = entry?.state ?? IDLE
    const willAsk = !this.hub || this.hub.stale.has(this.key)
    const willLoad = willAsk && !isFresh(entry, staleTime)
    return willLoad ? { ...state, isFetching: true, error: undefined } : state
  }

  readonly subscribe = (wake: () => void): (() => void) => {
    const { key, store } = this
    if (key === undefined) return () => {}
    this.hub = hubOf(store)
    void this.ask()
    const unwatch = this.hub.watch(key, { wake, ask: () => void this.ask() })
    return () => {
      unwatch()
      this.calls.forEach((call) => call.abort())
    }
  }

  readonly refetch = (): CallerPromise<unknown> => {
    check(this.key, 'The argument of a hook that refetches', 'other than skipToken', this.key)
    return this.ask(true)
  }

  readonly cancel = (): void => {
    if (this.key) this.store.dispatch(cancelRequests({ key: this.key }))
  }

  private ask(force?: boolean): CallerPromise<unknown> {
    const { request, arg } = this.props
    const call = this.store.dispatch(request(arg, { force }))
    this.calls.add(call)
    call.then(
      () => this.calls.delete(call),
      (error?: Error) => {
        this.calls.delete(call)
        // A reset of one step stops the whole chain, though the chain's own entry was not dropped.
        if (error?.message === RESET) this.hub?.reloadSoon([this.key!])
      },
    )
    return call
  }
}
