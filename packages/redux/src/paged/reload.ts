import { cursorBeyond, isSameCursor, storedCursorBeyond, withPage } from './pages.js'
import type { AnyPages, Direction, Paging } from './pages.js'

const NO_PAGES: AnyPages = { pages: [], cursors: [], hasNext: false, hasPrevious: false }

/**
 * Loads as many pages again, outwards from one of them. Items may have moved, so every other cursor
 * comes from a fresh neighbour.
 */
export async function reload(
  old: AnyPages = NO_PAGES,
  loadPage: (cursor: unknown) => unknown,
  options: Paging,
): Promise<AnyPages> {
  const { firstPage, previousPage } = options
  let list = NO_PAGES
  async function add(direction: Direction, cursor: unknown): Promise<void> {
    const page = await loadPage(cursor)
    // No fresh page has been edited, so the flags come from the pages alone.
    list = withPage(
      { ...list, hasNext: false, hasPrevious: false },
      direction,
      page,
      cursor,
      options,
    )
  }
  async function grow(direction: Direction, count: number): Promise<void> {
    for (; count > 0; count--) {
      const cursor = cursorBeyond(list, direction, options)
      if (cursor === undefined) return
      await add(direction, cursor)
    }
  }

  // Where `firstPage` is `undefined`, JSON has turned it into `null`.
  const cursors = old.pages.map((_, index) => old.cursors[index] ?? firstPage)
  const start = startOf({ ...old, cursors }, options)
  const cursor = cursors[start] ?? firstPage
  await add('nextPage', cursor)

  // After deletes, a cursor far into the list may give a page that leads nowhere.
  if (previousPage && !list.hasNext && !list.hasPrevious && !isSameCursor(cursor, firstPage))
    return reload({ ...old, cursors: [] }, loadPage, options)

  await grow('nextPage', cursors.length - 1 - start)
  await grow('previousPage', start)
  return list
}

/** The index of the page from which the others can be found again. */
function startOf({ pages, cursors }: AnyPages, options: Paging): number {
  if (!options.previousPage) return 0
  // The list grew from this page, whose cursor may mean "the newest".
  const first = cursors.findIndex((cursor) => isSameCursor(cursor, options.firstPage))
  if (first >= 0) return first

  const leadsOn = (page: unknown, index: number) =>
    storedCursorBeyond({ pages: [page], cursors: [cursors[index]] }, 'nextPage', options) !==
    undefined
  return pages.some(leadsOn) ? 0 : Math.max(pages.length - 1, 0)
}
