import { QueryClient } from '@tanstack/query-core'
import type { Item } from '../../item.js'
import { childOf, parentOf, type Contender } from '../contender.js'

export const tanstackQuery: Contender = (load) => {
  // Results stay fresh and are never collected, as in redux-inflight, so neither sets any timer.
  const client = new QueryClient({
    defaultOptions: { queries: { staleTime: Infinity, gcTime: Infinity } },
  })
  const get = (id: number) =>
    client.query({ queryKey: ['item', id], queryFn: (context) => load(id, context) })

  return {
    get,
    chain: (id) =>
      client.query({
        queryKey: ['chain', id],
        queryFn: async () => get(childOf(await get(parentOf(id)), id)),
      }),
    read: (id) => client.getQueryData<Item>(['item', id]),
    invalidate: () => client.invalidateQueries({ queryKey: ['item'] }),
    cancel: () => client.cancelQueries({ queryKey: ['item'] }),
  }
}
