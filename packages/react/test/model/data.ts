import { FIRST_PAGE } from './app.js'

/** Describes the first thing within `value` that another user loaded or wrote, if there is one. */
export function findForeign(value, user) {
  if (typeof value !== 'object' || value === null) return
  if (value.user !== undefined && value.user !== user) return `user ${value.user}'s ${value.name}`
  if (value.status && value.code && value.code !== `user ${user}`) return `${value.code}'s error`
  for (const field in value) {
    const found = findForeign(value[field], user)
    if (found) return found
  }
}

/** The server's replies that a result consists of. */
export const repliesOf = (data) => data.pages ?? [data]

/** The event at which the oldest part of a result was asked for. */
export const askedOf = (data) => Math.min(...repliesOf(data).map((r) => r.began ?? r.asked))

/** Describes what is wrong with a list of pages, if anything. */
export function findPagingFault({ pages, cursors, hasNext, hasPrevious }, maxPages) {
  const numbers = pages.map(({ page }) => page)
  if (!pages.length || pages.length > (maxPages ?? Infinity)) return `${pages.length} pages`
  if (numbers.some((page, i) => page !== numbers[0] + i)) return `pages ${numbers}`
  if (`${cursors}` !== `${numbers}`) return `cursors ${cursors} for pages ${numbers}`
  if (!maxPages && !numbers.includes(FIRST_PAGE)) return `pages ${numbers} without the first`
  if (hasNext !== (pages.at(-1).next !== null)) return `hasNext ${hasNext} after ${numbers}`
  if (hasPrevious !== (pages[0].previous !== null)) return `hasPrevious ${hasPrevious}`
}
