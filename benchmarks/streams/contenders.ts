import { configureStore } from '@reduxjs/toolkit'
import { createApi, fakeBaseQuery } from '@reduxjs/toolkit/query'
import {
  experimental_streamedQuery as streamedQuery,
  notifyManager,
  QueryClient,
  QueryObserver,
} from '@tanstack/query-core'
import { createStream } from 'redux-inflight'
import { createInflightStore } from '../inflightStore.js'

export interface Total {
  count: number
  sum: number
}

/** Folds the chunks, and has one subscriber pass on the total as it grows. */
type Contender = (chunks: AsyncIterable<number>, show: (total?: Total) => void) => unknown

const initial: Total = { count: 0, sum: 0 }
const add = ({ count, sum }: Total, chunk: number) => ({ count: count + 1, sum: sum + chunk })

const reduxInflight: Contender = (chunks, show) => {
  const store = createInflightStore()
  const getTotal = createStream('total', () => chunks, { initial, reduce: add })
  store.subscribe(() => show(getTotal.select(store.getState()).data))
  return store.dispatch(getTotal())
}

const tanstackQuery =
  (scheduler?: typeof queueMicrotask): Contender =>
  (chunks, show) => {
    if (scheduler) notifyManager.setScheduler(scheduler)
    const observer = new QueryObserver(new QueryClient(), {
      queryKey: ['total'],
      queryFn: streamedQuery({ streamFn: () => chunks, initialValue: initial, reducer: add }),
      staleTime: Infinity,
      structuralSharing: false,
      notifyOnChangeProps: ['data'],
    })
    observer.subscribe(({ data }) => show(data))
  }

const rtkQuery: Contender = (chunks, show) => {
  const api = createApi({
    baseQuery: fakeBaseQuery(),
    endpoints: (build) => ({
      total: build.query<Total, void>({
        queryFn: () => ({ data: initial }),
        async onCacheEntryAdded(_, entry) {
          await entry.cacheDataLoaded
          for await (const chunk of chunks) entry.updateCachedData((total) => add(total, chunk))
        },
      }),
    }),
  })
  const store = configureStore({
    reducer: { [api.reducerPath]: api.reducer },
    middleware: (getDefault) => getDefault().concat(api.middleware),
  })
  const select = api.endpoints.total.select()
  store.subscribe(() => show(select(store.getState()).data))
  return store.dispatch(api.endpoints.total.initiate())
}

const bareLoop: Contender = async (chunks, show) => {
  let total = initial
  for await (const chunk of chunks) show((total = add(total, chunk)))
}

export const contenders = {
  'redux-inflight': reduxInflight,
  'TanStack Query': tanstackQuery(),
  'TanStack Query, `queueMicrotask`': tanstackQuery(queueMicrotask),
  'RTK Query': rtkQuery,
  'No library': bareLoop,
}

export type SetUp = keyof typeof contenders
