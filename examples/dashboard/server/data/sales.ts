import type { Sale } from '../../protocol.ts'
import { books } from './books.ts'

/** The time between two sales, in milliseconds. */
export const SALE_INTERVAL = 400

// A round's shop opens when it is first watched, and sells on whether or not anyone is connected.
const openedAt = new Map<string, number>()

/** The round's sales that have happened since the one with this number, oldest first. */
export function salesAfter(round: string, after: number): Sale[] {
  if (!openedAt.has(round)) openedAt.set(round, performance.now())
  const latest = 1 + Math.floor((performance.now() - openedAt.get(round)!) / SALE_INTERVAL)
  return Array.from({ length: latest - after }, (_, index) => saleOf(after + index + 1))
}

function saleOf(number: number): Sale {
  // The numbers are scattered, and then squared so that some books sell better than others.
  const luck = ((number * 0.618) % 1) ** 2
  const { title, year } = books[Math.floor(luck * books.length)]!
  return { number, title, dollars: 8 + (year % 9) }
}
