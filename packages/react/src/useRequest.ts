import { useEffect, useMemo, useSyncExternalStore } from 'react'
import type { RequestInternals } from '../../redux/src/forHooks.js'
import { skipToken } from '../../redux/src/index.js'
import type {
  CallerPromise,
  DeclaredRequest,
  RequestState,
  SkipToken,
  StoredError,
} from '../../redux/src/index.js'
import { Reader } from './reader.js'
import { useRedux } from './useRedux.js'

/** What `useRequest` returns. */
export interface RequestResult<Data, Failure = StoredError> extends RequestState<Data, Failure> {
  /** Loads again, whatever is cached. */
  readonly refetch: () => CallerPromise<Data>
  /** Cancels the key's flight for every caller, as the request's `cancel` action does. */
  readonly cancel: () => void
}

/**
 * Loads a request while the component is mounted, and renders its state. The component is one
 * caller among others: unmounting stops the work only if nobody else is waiting for it.
 *
 * @example
 * const { data, error, isFetching } = useRequest(getUser, id ?? skipToken)
 */
export function useRequest<Arg, Data, Failure, Types>(
  request: DeclaredRequest<Arg, Data, Failure, Types>,
  ...args: undefined extends Arg
    ? [arg?: NoInfer<Arg> | SkipToken]
    : [arg: NoInfer<Arg> | SkipToken]
): RequestResult<Data, Failure>
export function useRequest(declared: unknown, arg?: unknown): RequestResult<unknown, unknown> {
  const request = declared as RequestInternals
  const { store, getServerState = store.getState } = useRedux()
  const key = arg === skipToken ? undefined : request.key(arg)
  const [reader, present] = useMemo(() => {
    const reader = new Reader(store, key, { request, arg })
    return [reader, createPresenter(reader)] as const
    // eslint-disable-next-line react-hooks/exhaustive-deps -- the key stands for request and arg
  }, [store, key])

  useEffect(() => reader.commit({ request, arg }))
  return useSyncExternalStore(
    reader.subscribe,
    () => present(reader.read(store.getState(), request.staleTime)),
    // The server's clock and the client's differ, and their markup must not.
    () => present(reader.read(getServerState(), Infinity)),
  )
}

/** Makes the function that turns a state into a result, the same one for as long as they are equal. */
function createPresenter({ refetch, cancel }: Reader) {
  let result: RequestResult<unknown, unknown> | undefined
  return (state: RequestState<unknown, unknown>) => {
    const fields = ['isFetching', 'data', 'error', 'updatedAt'] as const
    if (!result || fields.some((field) => !Object.is(state[field], result![field]))) {
      result = { ...state, refetch, cancel }
    }
    return result
  }
}
