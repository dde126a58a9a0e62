import { keyOf } from '../../../core/src/key.js'
import type { Entry } from '../entries.js'
import { serverDataOf } from '../slice.js'
import type { PagedOptions, Pages } from './types.js'

export type Direction = 'nextPage' | 'previousPage'
export type AnyPages = Pages<unknown, unknown>
export type AnyPagedOptions = PagedOptions<unknown, unknown, unknown, unknown>
type List = Pick<AnyPages, 'pages' | 'cursors'>

/** Stored data may be from a time when the request was not paged. That counts as none. */
export function pagesOf(entry: Entry | undefined): AnyPages | undefined {
  const data = serverDataOf(entry) as AnyPages | undefined
  return Array.isArray(data?.pages) && Array.isArray(data.cursors) ? data : undefined
}

/** The cursor beyond one end of the list, if there is one. */
export function cursorBeyond(
  { pages, cursors }: List,
  direction: Direction,
  options: AnyPagedOptions,
): unknown {
  const edge = direction === 'nextPage' ? -1 : 0
  const cursor = options[direction]?.(pages.at(edge), cursors.at(edge)) ?? undefined
  // Some servers mark the end by repeating a cursor.
  return cursors.some((loaded) => isSameCursor(loaded, cursor)) ? undefined : cursor
}

export function isSameCursor(a: unknown, b: unknown): boolean {
  return a === b || (typeof a === 'object' && keyOf(a) === keyOf(b))
}

/** The list with one more page at one end, and one fewer at the other if it is full. */
export function withPage(
  list: List,
  direction: Direction,
  page: unknown,
  cursor: unknown,
  options: AnyPagedOptions,
): AnyPages {
  const { maxPages = Infinity } = options
  const add = (items: unknown[], item: unknown) =>
    direction === 'nextPage'
      ? [...items, item].slice(-maxPages)
      : [item, ...items].slice(0, maxPages)
  const grown = { pages: add(list.pages, page), cursors: add(list.cursors, cursor) }
  const has = (side: Direction) => cursorBeyond(grown, side, options) !== undefined
  return { ...grown, hasNext: has('nextPage'), hasPrevious: has('previousPage') }
}

/** Loads as many pages again. Items may have moved, so each cursor comes from the fresh page before. */
export async function reload(
  old: List | undefined,
  loadPage: (cursor: unknown) => unknown,
  options: AnyPagedOptions,
): Promise<AnyPages> {
  let list: List = { pages: [], cursors: [] }
  // Where `firstPage` is `undefined`, JSON has turned it into `null`.
  let cursor = old?.cursors[0] ?? options.firstPage
  for (let remaining = old?.pages.length ?? 1; ;) {
    const grown = withPage(list, 'nextPage', await loadPage(cursor), cursor, options)
    if (--remaining <= 0 || !grown.hasNext) return grown
    list = grown
    cursor = cursorBeyond(list, 'nextPage', options)
  }
}
