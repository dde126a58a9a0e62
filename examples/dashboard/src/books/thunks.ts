import type { CallerPromise } from 'redux-inflight'
import type { Author, Book } from '../../protocol'
import type { AppThunk } from '../app/store'
import type { BookWithAuthor } from './shelf'
import { authorReceived, bookReceived } from './shelfSlice'

// getA. `requests.run` shares a load while it runs and keeps nothing, so the slice is the cache.
export const loadBook =
  (id: string): AppThunk<Book | Promise<Book>> =>
  (dispatch, getState, { api, requests }) =>
    getState().shelf.books[id] ??
    requests.run(`book/${id}`, async ({ signal }) => {
      const book = await api.fetchBook(id, signal)
      dispatch(bookReceived(book))
      return book
    })

// getB
export const loadAuthor =
  (id: string): AppThunk<Author | Promise<Author>> =>
  (dispatch, getState, { api, requests }) =>
    getState().shelf.authors[id] ??
    requests.run(`author/${id}`, async ({ signal }) => {
      const author = await api.fetchAuthor(id, signal)
      dispatch(authorReceived(author))
      return author
    })

export const bookThenAuthorKey = (id: string) => `bookThenAuthor/${id}`

// getAthenB. The flight's own `dispatch` makes each step its child, so cancelling reaches them.
export const loadBookThenAuthor =
  (id: string): AppThunk<CallerPromise<BookWithAuthor>> =>
  (_dispatch, _getState, { requests }) =>
    requests.run(bookThenAuthorKey(id), async ({ dispatch }) => {
      const book = await dispatch(loadBook(id))
      const author = await dispatch(loadAuthor(book.authorId))
      return { book, author }
    })
