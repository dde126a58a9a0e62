import { createSlice, type PayloadAction } from '@reduxjs/toolkit'
import type { Author, Book } from '../../protocol'
import { shouldReset } from '../app/reset'

interface ShelfState {
  books: Record<string, Book>
  authors: Record<string, Author>
}

const initialState: ShelfState = { books: {}, authors: {} }

/** Where the hand-written thunks keep their results. It has no need of `inflightReducer`. */
export const shelfSlice = createSlice({
  name: 'shelf',
  initialState,
  reducers: {
    bookReceived(state, { payload: book }: PayloadAction<Book>) {
      state.books[book.id] = book
    },
    authorReceived(state, { payload: author }: PayloadAction<Author>) {
      state.authors[author.id] = author
    },
  },
  // The middleware cancels the flights on a reset, but a slice of your own is yours to empty.
  extraReducers: (builder) => builder.addMatcher(shouldReset, () => initialState),
})

export const { bookReceived, authorReceived } = shelfSlice.actions
