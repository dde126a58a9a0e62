import { SWRConfig } from 'swr'
import useSWRImmutable from 'swr/immutable'
import type { Contender } from '../contender.js'

export const swr: Contender = (load) => {
  // SWR's cache is global unless it is given a provider.
  const config = { provider: () => new Map() }
  return {
    provide: (children) => <SWRConfig value={config}>{children}</SWRConfig>,
    useItem: (id) => useSWRImmutable(`/items/${id}`, () => load(id)).data,
  }
}
