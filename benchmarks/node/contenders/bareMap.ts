import type { Item } from '../../item.js'
import { clickerOf } from '../appSlice.js'
import { childOf, parentOf, type Contender } from '../contender.js'
import { LazyAbort } from './lazyAbort.js'

interface Entry {
  promise: Promise<Item>
  context: LazyAbort
  data?: Item
}

/** The floor: promises in a Map, with no store, no status and no handling of failures. */
export const bareMap: Contender = (load) => {
  const items = new Map<number, Entry>()
  const chains = new Map<number, Promise<Item>>()

  function get(id: number): Promise<Item> {
    const known = items.get(id)
    if (known) return known.promise
    const context = new LazyAbort()
    const entry: Entry = { context, promise: load(id, context).then((data) => (entry.data = data)) }
    items.set(id, entry)
    return entry.promise
  }

  function chain(id: number): Promise<Item> {
    const promise = chains.get(id) ?? get(parentOf(id)).then((parent) => get(childOf(parent, id)))
    chains.set(id, promise)
    return promise
  }

  return {
    get,
    chain,
    read: (id) => items.get(id)?.data,
    invalidate: () => items.clear(),
    click: clickerOf(),
    cancel: () => items.forEach(({ context }) => context.abort()),
  }
}
