import { configureStore } from '@reduxjs/toolkit'
import { createApi, fakeBaseQuery } from '@reduxjs/toolkit/query'
import type { Item } from '../../item.js'
import { childOf, parentOf, type Contender } from '../contender.js'

// A caller that only wants the result has no subscription to keep and release.
const ONCE = { subscribe: false }

export const rtkQuery: Contender = (load, options) => {
  const api = createApi({
    baseQuery: fakeBaseQuery<unknown>(),
    keepUnusedDataFor: Infinity,
    tagTypes: ['Item'],
    endpoints: (build) => ({
      item: build.query<Item, number>({
        queryFn: (id, context) =>
          load(id, context).then(
            (data) => ({ data }),
            (error: unknown) => ({ error }),
          ),
        providesTags: options?.willInvalidate ? ['Item'] : undefined,
      }),
      chain: build.query<Item, number>({
        queryFn: async (id) => ({ data: await get(childOf(await get(parentOf(id)), id)) }),
      }),
    }),
  })
  const store = configureStore({
    reducer: { [api.reducerPath]: api.reducer },
    middleware: (getDefault) => getDefault().concat(api.middleware),
  })
  const get: (id: number) => Promise<Item> = (id) =>
    store.dispatch(api.endpoints.item.initiate(id, ONCE)).unwrap()

  return {
    get,
    chain: (id) => store.dispatch(api.endpoints.chain.initiate(id, ONCE)).unwrap(),
    read: (id) => api.endpoints.item.select(id)(store.getState()).data,
    invalidate: () => store.dispatch(api.util.invalidateTags(['Item'])),
    cancel() {
      for (const query of store.dispatch(api.util.getRunningQueriesThunk())) query.abort()
    },
  }
}
