import type { Snapshot } from '../../../redux/src/index.js'
import { checkSnapshot } from '../../../redux/src/internal.js'
import { QUEUE } from './outgoing.js'

type Item = readonly [name: string, json: string]
type Queue = Item[] & { listeners?: Set<() => void> }

const page = globalThis as { [QUEUE]?: Queue }

/** In a browser: reads what the page's scripts have brought for one `<StreamedRequests>`. */
export class Incoming {
  private readonly name: string
  private readonly seen = new WeakSet<Item>()

  constructor(name: string) {
    this.name = name
  }

  /** The snapshots that are new to this reader. They stay in the page, as React may start over. */
  read(): Snapshot[] {
    const items = page[QUEUE]?.filter((item) => item[0] === this.name && !this.seen.has(item)) ?? []
    for (const item of items) this.seen.add(item)
    return items.map(([, json]) => parse(json)).filter(checkSnapshot)
  }

  /**
   * Calls back now and after each script. What has been read is then taken out of the page, so that
   * a later store, which may be another user's, does not find it.
   */
  listen(onArrival: () => void): () => void {
    const queue = (page[QUEUE] ??= [])
    const listeners = (queue.listeners ??= new Set())
    const listener = () => {
      onArrival()
      queue.splice(0, queue.length, ...queue.filter((item) => !this.seen.has(item)))
    }
    queue.push = (...items) => {
      const length = Array.prototype.push.apply(queue, items)
      listeners.forEach((each) => each())
      return length
    }
    listeners.add(listener)
    listener()
    return () => void listeners.delete(listener)
  }
}

function parse(json: string): unknown {
  try {
    return JSON.parse(json)
  } catch {
    return undefined
  }
}
