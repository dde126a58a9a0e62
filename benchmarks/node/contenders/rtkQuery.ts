import { configureStore } from '@reduxjs/toolkit'
import { createApi, fakeBaseQuery } from '@reduxjs/toolkit/query'
import type { Item } from '../../item.js'
import { appReducers, clickerOf } from '../appSlice.js'
import { childOf, idOf, parentOf, plainId, type Arg, type Contender } from '../contender.js'

// A caller that only wants the result has no subscription to keep and release.
const ONCE = { subscribe: false }
const AGAIN = { ...ONCE, forceRefetch: true }

/**
 * `initiate` runs a whole async thunk even for a key that is running or cached. `looksFirst` asks
 * for the running query and the cached result before it comes to that.
 */
export const rtkQuery =
  ({ looksFirst }: { looksFirst: boolean }): Contender =>
  (load, { willInvalidate, hasAppSlice, argOf = plainId } = {}) => {
    const api = createApi({
      baseQuery: fakeBaseQuery<unknown>(),
      keepUnusedDataFor: Infinity,
      tagTypes: ['Item'],
      endpoints: (build) => ({
        item: build.query<Item, Arg>({
          queryFn: (arg, context) =>
            load(idOf(arg), context).then(
              (data) => ({ data }),
              (error: unknown) => ({ error }),
            ),
          providesTags: willInvalidate ? ['Item'] : undefined,
        }),
        chain: build.query<Item, number>({
          queryFn: async (id) => ({ data: await get(childOf(await get(parentOf(id)), id)) }),
        }),
      }),
    })
    const store = configureStore({
      reducer: { ...(hasAppSlice && appReducers), [api.reducerPath]: api.reducer },
      middleware: (getDefault) => getDefault().concat(api.middleware),
    })

    const read = (id: number) => api.endpoints.item.select(argOf(id))(store.getState()).data
    const initiate = (id: number) =>
      store.dispatch(api.endpoints.item.initiate(argOf(id), ONCE)).unwrap()

    function lookFirst(id: number): Promise<Item> {
      const running = store.dispatch(api.endpoints.item.getRunningQuery(argOf(id)))
      if (running) return running.unwrap()
      const kept = read(id)
      return kept ? Promise.resolve(kept) : initiate(id)
    }

    const get: (id: number) => Promise<Item> = looksFirst ? lookFirst : initiate

    return {
      get,
      chain: (id) => store.dispatch(api.endpoints.chain.initiate(id, ONCE)).unwrap(),
      read,
      invalidate: () => store.dispatch(api.util.invalidateTags(['Item'])),
      reload: (id) => store.dispatch(api.endpoints.item.initiate(argOf(id), AGAIN)).unwrap(),
      click: clickerOf(store),
      cancel() {
        for (const query of store.dispatch(api.util.getRunningQueriesThunk())) query.abort()
      },
    }
  }
