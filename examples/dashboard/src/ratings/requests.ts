import { queue } from 'redux-inflight'
import type { Rating } from '../../protocol'
import { createAppMutation, createAppRequest } from '../app/createAppRequest'
import { getBookThenAuthor } from '../books/requests'
import { favouriteOf } from './favourite'

export const getRatings = createAppRequest('ratings', (_: void, { extra, signal }) =>
  extra.api.fetchRatings(signal),
)

// The write never names this chain. It used the ratings, so it goes stale when they do.
export const getFavourite = createAppRequest('favourite', async (_: void, { dispatch }) => {
  const ratings = await dispatch(getRatings())
  return dispatch(getBookThenAuthor(favouriteOf(ratings)))
})

export const rate = createAppMutation(
  'rate',
  (rating: Rating, { extra, signal }) => extra.api.saveRating(rating, signal),
  {
    optimistic: ({ bookId, stars }) => [
      getRatings.patch(undefined, (books) => {
        for (const book of books) if (book.bookId === bookId) book.stars = stars
      }),
    ],
    invalidates: { key: getRatings.key() },
    key: ({ bookId, stars }) => [bookId, stars],
    policies: [queue({ by: ({ bookId }) => bookId })],
  },
)
