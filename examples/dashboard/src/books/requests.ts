import { createAppRequest } from '../app/createAppRequest'

// getA
export const getBook = createAppRequest('book', (id: string, { extra, signal }) =>
  extra.api.fetchBook(id, signal),
)

// getB
export const getAuthor = createAppRequest('author', (id: string, { extra, signal }) =>
  extra.api.fetchAuthor(id, signal),
)

// getAthenB. Cancelling it cancels the step it has reached, unless another book needs that too.
export const getBookThenAuthor = createAppRequest(
  'bookThenAuthor',
  async (id: string, { dispatch }) => {
    const book = await dispatch(getBook(id))
    const author = await dispatch(getAuthor(book.authorId))
    return { book, author }
  },
)
