import { schemas, tables } from './data/analytics.ts'
import { findAuthor, findBook, searchBooks } from './data/books.ts'

/** A pattern for the method and path, and the answer for the id that it captures and the query. */
type Route = [pattern: RegExp, answer: (id: string, query: URLSearchParams) => unknown]

const routes: Route[] = [
  [/^GET \/schemas\/([\w-]+)$/, (id) => schemas.get(id)],
  [/^GET \/tables\/([\w-]+)$/, (id) => tables.get(id)],
  [/^GET \/books\/([\w-]+)$/, findBook],
  [/^GET \/authors\/([\w-]+)$/, findAuthor],
  [
    /^GET \/authors$/,
    (_, query) =>
      query
        .get('ids')
        ?.split(',')
        .flatMap((id) => findAuthor(id) ?? []),
  ],
  [/^GET \/search$/, (_, query) => searchBooks(query.get('q') ?? '')],
]

/** The body that answers a request such as `GET /books/1`, or `undefined` if there is none. */
export function route(methodAndPath: string, query: URLSearchParams): unknown {
  for (const [pattern, answer] of routes) {
    const match = pattern.exec(methodAndPath)
    if (match) return answer(match[1] ?? '', query)
  }
  return undefined
}
