import { QueryClient, type QueryFunction } from '@tanstack/query-core'
import type { Item } from '../../item.js'
import { clickerOf } from '../appSlice.js'
import { childOf, idOf, parentOf, plainId, type Arg, type Contender } from '../contender.js'

type Key = [name: string, arg: Arg]
type Load = QueryFunction<Item, Key>

/**
 * Results stay fresh, and in Node they are never collected, so no timer is set.
 *
 * `byDefault` gives `staleTime` to the client instead of each call. The client then builds every
 * call's options by spreading an object that is not empty and adding to the copy, for which the V8
 * of Node 20 makes new hidden classes every time.
 */
export const tanstackQuery =
  (method: 'query' | 'fetchQuery' | 'ensureQueryData', { byDefault = false } = {}): Contender =>
  (load, { argOf = plainId } = {}) => {
    const client = new QueryClient(
      byDefault ? { defaultOptions: { queries: { staleTime: Infinity } } } : {},
    )
    const ask: (options: { queryKey: Key; queryFn: Load; staleTime?: number }) => Promise<Item> =
      client[method].bind(client)
    const request = (queryKey: Key, queryFn: Load) =>
      ask(byDefault ? { queryKey, queryFn } : { queryKey, queryFn, staleTime: Infinity })

    // One function for all keys, since the cache would keep a closure for each.
    const loadItem: Load = (context) => load(idOf(context.queryKey[1]), context)
    const get = (id: number) => request(['item', argOf(id)], loadItem)
    const loadChain: Load = async ({ queryKey: [, arg] }) =>
      get(childOf(await get(parentOf(idOf(arg))), idOf(arg)))

    return {
      get,
      chain: (id) => request(['chain', id], loadChain),
      read: (id) => client.getQueryData<Item>(['item', argOf(id)]),
      // Nothing is mounted, so looking for queries to refetch would be a wasted pass.
      invalidate: () => client.invalidateQueries({ queryKey: ['item'], refetchType: 'none' }),
      click: clickerOf(),
      cancel: () => client.cancelQueries({ queryKey: ['item'] }),
    }
  }
