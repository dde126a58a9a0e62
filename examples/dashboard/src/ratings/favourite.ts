import type { Rating } from '../../protocol'

/** The id of the book with the most stars. Of equals, the first wins. */
export function favouriteOf(ratings: Rating[]): string {
  return ratings.reduce((best, rating) => (rating.stars > best.stars ? rating : best)).bookId
}
