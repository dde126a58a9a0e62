import { QueryClient, QueryClientProvider, useQuery } from '@tanstack/react-query'
import type { Contender } from '../contender.js'

export const tanstackQuery: Contender = (load) => {
  // Results stay fresh and are never collected, as in redux-inflight, so neither sets any timer.
  const client = new QueryClient({
    defaultOptions: { queries: { staleTime: Infinity, gcTime: Infinity } },
  })
  return {
    provide: (children) => <QueryClientProvider client={client}>{children}</QueryClientProvider>,
    useItem: (id) => useQuery({ queryKey: ['item', id], queryFn: () => load(id) }).data,
  }
}
