import type { BasketLine } from '../../protocol.ts'
import { books } from './books.ts'

const emptyBasket: BasketLine[] = books
  .slice(0, 4)
  .map(({ id, title }) => ({ bookId: id, title, copyIds: [] }))

const baskets = new Map<string, BasketLine[]>()

export const basketOf = (round: string) => baskets.get(round) ?? emptyBasket

/**
 * Returns the book's line with one more copy, or `undefined` if the book is not on offer. It does not
 * look for the id, so only an `Idempotency-Key` keeps a repeat from counting.
 */
export function addCopy(round: string, bookId: string, id: string): BasketLine | undefined {
  const basket = basketOf(round).map((line) =>
    line.bookId === bookId ? { ...line, copyIds: [...line.copyIds, id] } : line,
  )
  baskets.set(round, basket)
  return basket.find((line) => line.bookId === bookId)
}
