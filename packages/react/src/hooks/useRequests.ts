import { useCallback, useEffect, useInsertionEffect, useMemo, useSyncExternalStore } from 'react'
import type { DeclaredRequest, SkipToken } from '../../../redux/src/index.js'
import { check } from '../../../redux/src/internal.js'
import { ReaderList } from '../reading/readerList.js'
import { keyOfProps, propsOf } from '../reading/useReader.js'
import { useResets } from '../reading/useResets.js'
import { useRedux } from '../store/useRedux.js'
import type { AnyHookOptions, HookOptions } from './options.js'
import type { RequestResult } from './useRequest.js'

/**
 * `useRequest` for a list of arguments whose length may change. Returns one result for each.
 *
 * @example
 * const users = useRequests(getUser, ids).map(({ data }) => data)
 */
export function useRequests<Arg, Data, Failure, Types, Selected = Data>(
  request: DeclaredRequest<Arg, Data, Failure, Types>,
  args: readonly (NoInfer<Arg> | SkipToken)[],
  options?: Omit<HookOptions<Data, Selected>, 'keepPreviousData'>,
): readonly RequestResult<Data, Failure, Selected>[]
export function useRequests(
  request: unknown,
  args: readonly unknown[],
  options?: AnyHookOptions,
): readonly object[] {
  check(Array.isArray(args), 'The second argument of useRequests', 'an array', args)
  const { store, getServerState = store.getState } = useRedux()
  const props = args.map((arg) => propsOf(request, arg, options))
  const keys = props.map(keyOfProps)
  const allKeys = JSON.stringify(keys)

  const list = useMemo(() => new ReaderList(store), [store])
  // eslint-disable-next-line react-hooks/exhaustive-deps -- The keys stand for the props.
  const views = useMemo(() => list.viewsFor(keys, props), [list, allKeys])
  const subscribe = useCallback(
    (notify: () => void) => list.subscribe(views, notify),
    [list, views],
  )
  const read = (root: unknown, override?: object) =>
    list.stabilize(views.map((view, index) => view.result(root, { ...props[index]!, ...override })))

  const results = useSyncExternalStore(
    subscribe,
    () => read(store.getState()),
    () => read(getServerState(), { staleTime: Infinity }),
  )
  useEffect(() => list.unmount, [list])
  useInsertionEffect(() => list.commit(views, props))
  useResets(store, keys.some(Boolean) ? list : undefined)
  useEffect(() => views.forEach(({ reader }) => reader.armTriggers()))
  return results
}
