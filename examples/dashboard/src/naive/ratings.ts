import type { CallerPromise } from 'redux-inflight'
import type { RatedBook, Rating } from '../../protocol'
import type { AppThunk } from '../app/store'
import type { BookWithAuthor } from '../books/shelf'
import { favouriteOf } from '../ratings/favourite'
import { cardKey } from './thunks'

let clicks = 0

// Every click has a key of its own, so nothing joins it and nothing keeps the writes in order.
export const saveRating =
  (rating: Rating): AppThunk<CallerPromise<RatedBook>> =>
  (_dispatch, _getState, { api, requests }) =>
    requests.run(`#${++clicks} rate`, ({ signal }) => api.saveRating(rating, signal))

export const fetchRatings =
  (): AppThunk<CallerPromise<RatedBook[]>> =>
  (_dispatch, _getState, { api, requests }) =>
    requests.run(cardKey('ratings'), ({ signal }) => api.fetchRatings(signal))

export const fetchFavourite =
  (): AppThunk<CallerPromise<BookWithAuthor>> =>
  (_dispatch, _getState, { api, requests }) =>
    requests.run(cardKey('favourite'), async ({ run }) => {
      const id = favouriteOf(await run('its ratings', ({ signal }) => api.fetchRatings(signal)))
      const book = await run('its book', ({ signal }) => api.fetchBook(id, signal))
      const author = await run('its author', ({ signal }) => api.fetchAuthor(book.authorId, signal))
      return { book, author }
    })
