import useSWR, { SWRConfig } from 'swr'
import type { Contender } from '../contender.js'

export const swr: Contender = (load) => {
  const config = {
    // SWR's cache is global unless it is given a provider.
    provider: () => new Map(),
    // What `useSWRImmutable` sets, without the cost of its middleware on every render.
    revalidateIfStale: false,
    revalidateOnFocus: false,
    revalidateOnReconnect: false,
    // Otherwise every load sets a timer for `onLoadingSlow`.
    loadingTimeout: 0,
  }
  return {
    provide: (children) => <SWRConfig value={config}>{children}</SWRConfig>,
    useItem: (id) => useSWR(`/items/${id}`, () => load(id)).data,
  }
}
