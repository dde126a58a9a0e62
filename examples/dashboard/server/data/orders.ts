import type { Order, OrderPage } from '../../protocol.ts'
import { books } from './books.ts'

const PAGE_SIZE = 20
const NEWEST = 1080

const orders: Order[] = Array.from({ length: 5 }, () => books)
  .flat()
  .map(({ title, year }, index) => {
    const copies = 1 + ((year + index * index) % 3)
    return { number: NEWEST - index, title, copies, dollars: copies * (8 + (year % 9)) }
  })

/** Pages count from 1. */
export function findOrderPage(page: number): OrderPage | undefined {
  const lastPage = Math.ceil(orders.length / PAGE_SIZE)
  if (!Number.isInteger(page) || page < 1 || page > lastPage) return undefined

  return {
    orders: orders.slice((page - 1) * PAGE_SIZE, page * PAGE_SIZE),
    next: page < lastPage ? page + 1 : null,
  }
}
