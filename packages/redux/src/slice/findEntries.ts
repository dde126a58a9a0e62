import type { Filter } from '../../../core/src/index.js'
import { defineFeature, FilterIndex, matches } from '../../../core/src/internal.js'
import type { Link } from '../store/link.js'
import { getEntry, listEntries } from './entries.js'
import type { Entry } from './entries.js'

/** The keys of a store's entries, by `typePrefix` and tag. It may list a key that has no entry. */
export const entryIndexOf = /* @__PURE__ */ defineFeature('entryIndex', (link: Link) => {
  const index = new FilterIndex<string>()
  function rebuild(): void {
    index.clear()
    for (const entry of listEntries(link.entries())) index.add(entry, entry.key)
  }

  rebuild()
  link.events.on('repaired', rebuild)
  link.events.on('dropping', (entry) => index.delete(entry, entry.key))
  link.events.on('writing', (write, { meta }) => {
    // A cancellation makes no entry and changes no tags.
    if (meta?.aborted) return
    const before = write.tags && getEntry(link.entries(), write.key)
    if (before?.tags?.some((tag) => !write.tags!.includes(tag))) index.delete(before, write.key)
    index.add(write, write.key)
  })
  return index
})

/** The entries that match, at a cost that does not grow with the others. */
export function findEntries(link: Link, filter?: Filter): Entry[] {
  const entries = link.entries()
  const keys = filter?.key === undefined ? entryIndexOf(link).candidates(filter) : [filter.key]
  const candidates = keys?.map((key) => getEntry(entries, key)) ?? listEntries(entries)
  return candidates.filter((entry): entry is Entry => !!entry && matches(entry, filter))
}
