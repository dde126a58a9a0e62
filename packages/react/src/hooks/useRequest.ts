import type {
  CallerPromise,
  DeclaredRequest,
  RequestState,
  SkipToken,
  StoredError,
} from '../../../redux/src/index.js'
import type { WithArg } from '../../../redux/src/internal.js'
import { propsOf, useReader } from '../reading/useReader.js'
import type { AnyHookOptions, HookOptions } from './options.js'

/** What `useRequest` returns. A component renders again only when a field that it reads changes. */
export interface RequestResult<Data, Failure = StoredError, Selected = Data> extends RequestState<
  Selected,
  Failure
> {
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
export function useRequest<Arg, Data, Failure, Types, Selected = Data>(
  request: DeclaredRequest<Arg, Data, Failure, Types>,
  arg: NoInfer<Arg> | SkipToken,
  options?: HookOptions<Data, Selected>,
): RequestResult<Data, Failure, Selected>
export function useRequest<Arg, Data, Failure, Types>(
  request: DeclaredRequest<Arg, Data, Failure, Types>,
  ...args: WithArg<NoInfer<Arg>>
): RequestResult<Data, Failure>
export function useRequest(request: unknown, arg?: unknown, options?: AnyHookOptions): object {
  return useReader(propsOf(request, arg, options))
}
