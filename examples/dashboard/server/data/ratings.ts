import { MAX_STARS, type RatedBook, type Rating } from '../../protocol.ts'
import { books } from './books.ts'

const initialStars: Record<string, number> = { 1: 3, 2: 4, 3: 2, 7: 3, 9: 1 }

const initialRatings: RatedBook[] = books.flatMap(({ id, title }) => {
  const stars = initialStars[id]
  return stars ? { bookId: id, title, stars } : []
})

// Each round edits a copy of its own, so that no tab or test sees another's writes.
const edited = new Map<string, RatedBook[]>()

export const ratingsOf = (round: string) => edited.get(round) ?? initialRatings

/** Returns the book as it is now rated, or `undefined` if it is not on the list. */
export function rateBook(round: string, { bookId, stars }: Rating): RatedBook | undefined {
  if (!Number.isInteger(stars) || stars < 1 || stars > MAX_STARS) {
    throw new RangeError(`stars must be a whole number from 1 to ${MAX_STARS}, not ${stars}`)
  }

  const ratings = ratingsOf(round).map((book) =>
    book.bookId === bookId ? { ...book, stars } : book,
  )
  edited.set(round, ratings)
  return ratings.find((book) => book.bookId === bookId)
}
