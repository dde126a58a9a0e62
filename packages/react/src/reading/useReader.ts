import { useEffect, useInsertionEffect, useMemo, useRef, useSyncExternalStore } from 'react'
import { skipToken } from '../../../redux/src/index.js'
import { check } from '../../../redux/src/internal.js'
import type { RequestInternals } from '../../../redux/src/internal.js'
import type { AnyHookOptions } from '../hooks/options.js'
import { useRedux } from '../store/useRedux.js'
import { NO_KEY, Reader } from './reader.js'
import type { ReaderProps } from './reader.js'
import { useResets } from './useResets.js'
import { View } from './view.js'

/** How a hook differs from `useRequest`. */
interface Variant {
  /** Adds functions to the result. */
  actions?: (reader: Reader) => object
  /** The state to render on the server and while hydrating. */
  serverRoot?: () => unknown
}

const NO_OPTIONS: AnyHookOptions = {}

export function propsOf(
  declared: unknown,
  arg: unknown,
  options = NO_OPTIONS,
  minStaleTime = 0,
): ReaderProps {
  const request = declared as RequestInternals
  check(request?.job, 'The first argument of a hook', 'a declared request', declared)
  return { request, arg, options, staleTime: Math.max(request.staleTime, minStaleTime) }
}

export function keyOfProps({ request, arg }: ReaderProps): string {
  return arg === skipToken ? NO_KEY : request.key(arg)
}

/** Mounts a reader for one key, and renders its view. */
export function useReader(props: ReaderProps, { actions, serverRoot }: Variant = {}): object {
  const { store, getServerState = store.getState } = useRedux()
  const key = keyOfProps(props)
  const committed = useRef<View>(undefined)
  /* eslint-disable react-hooks/exhaustive-deps, react-hooks/refs -- The key stands for the props. The previous view matters only when the key changes. */
  const view = useMemo(() => {
    const reader = new Reader(store, key, props)
    return new View(reader, actions?.(reader), committed.current)
  }, [store, key])
  /* eslint-enable react-hooks/exhaustive-deps, react-hooks/refs */

  const result = useSyncExternalStore(
    view.reader.subscribe,
    () => view.result(store.getState(), props),
    // The server's clock and the client's differ, and their markup must not.
    () => view.result((serverRoot ?? getServerState)(), { ...props, staleTime: Infinity }),
  )
  // This runs before any child's effect, which may call `refetch` with this render's argument.
  useInsertionEffect(() => {
    committed.current = view
    view.commit(props)
  })
  useResets(store, key ? view : undefined)
  useEffect(() => view.reader.armTriggers())
  return result
}
