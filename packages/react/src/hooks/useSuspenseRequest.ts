import type { DeclaredRequest, StoredError } from '../../../redux/src/index.js'
import { check } from '../../../redux/src/internal.js'
import type { WithArg } from '../../../redux/src/internal.js'
import { keyOfProps, propsOf, useReader } from '../reading/useReader.js'
import { linkOfStore } from '../store/storeLink.js'
import { useRedux } from '../store/useRedux.js'
import { MOUNT_TIME } from '../suspense/mountGrace.js'
import { hasData, suspenderOf } from '../suspense/suspender.js'
import type { AnyHookOptions, HookOptions } from './options.js'
import type { RequestResult } from './useRequest.js'

/** What `useSuspenseRequest` returns. It always has data; `error` is a later reload's. */
export interface SuspenseResult<Data, Failure = StoredError, Selected = Data> extends RequestResult<
  Data,
  Failure,
  Selected
> {
  readonly data: Selected
  readonly updatedAt: number
}

/**
 * `useRequest` that suspends until there is data, and throws a first load's error to the nearest
 * error boundary. Rendering again after that, as a boundary's retry does, loads again.
 *
 * @example
 * const { data: user } = useSuspenseRequest(getUser, id)
 */
export function useSuspenseRequest<Arg, Data, Failure, Types, Selected = Data>(
  request: DeclaredRequest<Arg, Data, Failure, Types>,
  arg: NoInfer<Arg>,
  options?: Omit<HookOptions<Data, Selected>, 'keepPreviousData'>,
): SuspenseResult<Data, Failure, Selected>
export function useSuspenseRequest<Arg, Data, Failure, Types>(
  request: DeclaredRequest<Arg, Data, Failure, Types>,
  ...args: WithArg<NoInfer<Arg>>
): SuspenseResult<Data, Failure>
export function useSuspenseRequest(
  request: unknown,
  arg?: unknown,
  options?: AnyHookOptions,
): object {
  const { store, getServerState } = useRedux()
  const props = propsOf(request, arg, options, MOUNT_TIME)
  const key = keyOfProps(props)
  check(key, 'The argument of useSuspenseRequest', 'other than skipToken', undefined)

  // What the server did not load is rendered from the live store.
  const serverRoot = () =>
    [getServerState?.()].find((root) => root && hasData(root, key)) ?? store.getState()
  const result = useReader(props, { serverRoot })
  // Reading `data` makes the component render, and so suspend again, when a reset takes it away.
  void (result as SuspenseResult<unknown>).data
  if (!hasData(store.getState(), key))
    throw suspenderOf(linkOfStore(store)).whatToThrow(store, key, props)
  return result
}
