import { schemas, tables } from './data/analytics.ts'
import { authors, books } from './data/books.ts'

/** A pattern for the method and path, and the answer for the id that it captures. */
type Route = [pattern: RegExp, answer: (id: string) => unknown]

const routes: Route[] = [
  [/^GET \/schemas\/([\w-]+)$/, (id) => schemas.get(id)],
  [/^GET \/tables\/([\w-]+)$/, (id) => tables.get(id)],
  [/^GET \/books\/([\w-]+)$/, (id) => books.find((book) => book.id === id)],
  [/^GET \/authors\/([\w-]+)$/, (id) => authors.find((author) => author.id === id)],
]

/** The body that answers a request such as `GET /books/1`, or `undefined` if there is none. */
export function route(methodAndPath: string): unknown {
  for (const [pattern, answer] of routes) {
    const match = pattern.exec(methodAndPath)
    if (match) return answer(match[1] ?? '')
  }
  return undefined
}
