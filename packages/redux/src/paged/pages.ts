import { keyOf } from '../../../core/src/key.js'
import type { PagedOptions, Pages } from './types.js'

export type Direction = 'nextPage' | 'previousPage'
export type AnyPages = Pages<unknown, unknown>
export type AnyPagedOptions = PagedOptions<unknown, unknown, unknown, unknown>

/** A run of neighbouring pages, which one flight rebuilds or extends. */
export class PageList {
  private readonly options: AnyPagedOptions
  private readonly loadPage: (cursor: unknown) => unknown
  private pages: unknown[]
  private cursors: unknown[]

  constructor(options: AnyPagedOptions, loadPage: (cursor: unknown) => unknown, from?: AnyPages) {
    this.options = options
    this.loadPage = loadPage
    this.pages = [...(from?.pages ?? [])]
    this.cursors = [...(from?.cursors ?? [])]
  }

  get data(): AnyPages {
    const { pages, cursors } = this
    const has = (direction: Direction) => this.cursorOf(direction) !== undefined
    return { pages, cursors, hasNext: has('nextPage'), hasPrevious: has('previousPage') }
  }

  /** Loads as many pages again. Items may have moved, so each cursor comes from the fresh page before. */
  async refresh(): Promise<void> {
    const { length } = this.pages
    // Where `firstPage` is `undefined`, JSON has turned it into `null`.
    const cursor = this.cursors[0] ?? this.options.firstPage
    this.pages = [await this.loadPage(cursor)]
    this.cursors = [cursor]
    while (this.pages.length < length && (await this.extend('nextPage')));
  }

  /** Resolves to whether there was a page in that direction. */
  async extend(direction: Direction): Promise<boolean> {
    const cursor = this.cursorOf(direction)
    if (cursor === undefined) return false
    const page = await this.loadPage(cursor)
    const { maxPages = Infinity } = this.options
    const add = (list: unknown[], item: unknown) =>
      direction === 'nextPage'
        ? [...list, item].slice(-maxPages)
        : [item, ...list].slice(0, maxPages)
    this.pages = add(this.pages, page)
    this.cursors = add(this.cursors, cursor)
    return true
  }

  private cursorOf(direction: Direction): unknown {
    const edge = direction === 'nextPage' ? -1 : 0
    const cursor =
      this.options[direction]?.(this.pages.at(edge), this.cursors.at(edge)) ?? undefined
    // Some servers mark the end by repeating a cursor.
    const key = keyOf(cursor)
    return this.cursors.some((loaded) => keyOf(loaded) === key) ? undefined : cursor
  }
}
