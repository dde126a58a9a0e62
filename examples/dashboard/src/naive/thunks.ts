import type { CallerPromise } from 'redux-inflight'
import type { Author } from '../../protocol'
import { toChart, type Chart, type ChartSpec } from '../analytics/charts'
import type { AppThunk } from '../app/store'
import type { BookWithAuthor } from '../books/shelf'

// Every card fetches for itself. The registry is here only so that the timeline and the cancel
// buttons still work: each key names the card that asks, so no two cards ever share a flight.
export const cardKey = (id: string) => `card/${id}`

export const fetchChart =
  (spec: ChartSpec): AppThunk<CallerPromise<Chart>> =>
  (_dispatch, _getState, { api, requests }) =>
    requests.run(cardKey(spec.id), async ({ run }) => {
      const schema = await run(`schema for ${spec.id}`, ({ signal }) =>
        api.fetchSchema(spec.dataset, signal),
      )
      const rows = await run(`rows for ${spec.id}`, ({ signal }) =>
        api.fetchRows(schema.table, signal),
      )
      return toChart(spec, schema, rows)
    })

export const fetchBookThenAuthor =
  (id: string): AppThunk<CallerPromise<BookWithAuthor>> =>
  (_dispatch, _getState, { api, requests }) =>
    requests.run(cardKey(id), async ({ run }) => {
      const book = await run(`book ${id}`, ({ signal }) => api.fetchBook(id, signal))
      const author = await run(`author for book ${id}`, ({ signal }) =>
        api.fetchAuthor(book.authorId, signal),
      )
      return { book, author }
    })

export const fetchAuthor =
  (id: string): AppThunk<CallerPromise<Author>> =>
  (_dispatch, _getState, { api, requests }) =>
    requests.run(cardKey(id), ({ signal }) => api.fetchAuthor(id, signal))
