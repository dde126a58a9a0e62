import type { Author, Book, Conditions, Row, Schema, SearchHit } from '../../protocol'

export type Api = ReturnType<typeof createApi>

/** A plain HTTP client. It knows nothing of sharing: every call is a request. */
export function createApi(getConditions: () => Conditions) {
  async function get<T>(
    path: string,
    signal: AbortSignal,
    params?: Record<string, string>,
  ): Promise<T> {
    const { round, latency, failureRate, hold } = getConditions()
    const query = new URLSearchParams({
      ...params,
      round,
      latency: `${latency}`,
      failureRate: `${failureRate}`,
      hold,
    })

    // With its cache in play, a browser may hold identical requests back and blur the comparison.
    const response = await fetch(`/api${path}?${query}`, { signal, cache: 'no-store' })
    if (!response.ok) throw new Error(`${response.status} from ${path}`)
    return (await response.json()) as T
  }

  return {
    fetchSchema: (id: string, signal: AbortSignal) => get<Schema>(`/schemas/${id}`, signal),
    fetchRows: (table: string, signal: AbortSignal) => get<Row[]>(`/tables/${table}`, signal),
    fetchBook: (id: string, signal: AbortSignal) => get<Book>(`/books/${id}`, signal),
    fetchAuthor: (id: string, signal: AbortSignal) => get<Author>(`/authors/${id}`, signal),
    /** Leaves out the ids that the server does not know. */
    fetchAuthors: (ids: string[], signal: AbortSignal) =>
      get<Author[]>('/authors', signal, { ids: ids.join() }),
    searchBooks: (text: string, signal: AbortSignal) =>
      get<SearchHit[]>('/search', signal, { q: text }),
  }
}
