import { configureStore, type AutoBatchOptions } from '@reduxjs/toolkit'
import { createApi, fakeBaseQuery } from '@reduxjs/toolkit/query/react'
import { Provider } from 'react-redux'
import type { Item } from '../../item.js'
import type { Contender } from '../contender.js'

// RTK Query's way to render for `data` alone, which the others do by tracking what is read.
const DATA_ONLY = { selectFromResult: ({ data }: { data?: Item }) => ({ data }) }

export const rtkQuery =
  (autoBatch: AutoBatchOptions): Contender =>
  (load) => {
    const api = createApi({
      baseQuery: fakeBaseQuery(),
      keepUnusedDataFor: Infinity,
      endpoints: (build) => ({
        item: build.query<Item, number>({ queryFn: async (id) => ({ data: await load(id) }) }),
      }),
    })
    const store = configureStore({
      reducer: { [api.reducerPath]: api.reducer },
      middleware: (getDefault) => getDefault().concat(api.middleware),
      enhancers: (getDefault) => getDefault({ autoBatch }),
    })
    return {
      provide: (children) => <Provider store={store}>{children}</Provider>,
      useItem: (id) => api.useItemQuery(id, DATA_ONLY).data,
    }
  }
