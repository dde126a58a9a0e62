import { SetMap } from '../base/setMap.js'
import type { Filter, Target } from './filter.js'

/** Finds flights or entries by `typePrefix` and tag, so that a filter costs only what it may match. */
export class FilterIndex<Item> {
  private readonly byPrefix = new SetMap<string | undefined, Item>()
  private readonly byTag = new SetMap<string, Item>()

  add({ typePrefix, tags }: Target, item: Item): void {
    this.byPrefix.add(typePrefix, item)
    if (tags) for (const tag of tags) this.byTag.add(tag, item)
  }

  delete({ typePrefix, tags }: Target, item: Item): void {
    this.byPrefix.delete(typePrefix, item)
    if (tags) for (const tag of tags) this.byTag.delete(tag, item)
  }

  clear(): void {
    this.byPrefix.clear()
    this.byTag.clear()
  }

  /** The items that may match a filter with no `key`, or nothing if any item may. */
  candidates({ typePrefix, tags }: Filter = {}): Item[] | undefined {
    const prefixed = typePrefix === undefined ? undefined : this.byPrefix.get(typePrefix)
    const tagged = tags?.map((tag) => this.byTag.get(tag))
    const taggedCount = tagged?.reduce((sum, { size }) => sum + size, 0) ?? Infinity
    if (prefixed && prefixed.size <= taggedCount) return [...prefixed]
    return tagged && [...new Set(tagged.flatMap((items) => [...items]))]
  }
}
