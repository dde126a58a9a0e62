import { QueryClient } from '@tanstack/query-core'
import type { Contender, Item } from '../contender.js'

export const tanstackQuery: Contender = (load) => {
  // Results stay fresh and are never collected, as in redux-inflight, so neither sets any timer.
  const client = new QueryClient({
    defaultOptions: { queries: { staleTime: Infinity, gcTime: Infinity } },
  })

  return {
    get: (id) => client.query({ queryKey: ['item', id], queryFn: () => load(id) }),
    read: (id) => client.getQueryData<Item>(['item', id]),
    dispose: () => client.clear(),
  }
}
