import { lastOf } from '../base/lastOf.js'
import { SetMap } from '../base/setMap.js'

/** Those who wait: the highest priority first, and in order of arrival within one priority. */
export class Line<Item> {
  private readonly byPriority = new SetMap<number, Item>()
  /** The priorities that have an item, in rising order. */
  private readonly priorities: number[] = []

  get isEmpty(): boolean {
    return !this.priorities.length
  }

  get first(): Item | undefined {
    const [first] = this.byPriority.get(lastOf(this.priorities) ?? 0)
    return first
  }

  add(item: Item, priority: number): void {
    if (!this.byPriority.has(priority)) this.priorities.splice(this.placeOf(priority), 0, priority)
    this.byPriority.add(priority, item)
  }

  /** Returns whether the item was in line. */
  delete(item: Item, priority: number): boolean {
    if (!this.byPriority.get(priority).has(item)) return false
    this.byPriority.delete(priority, item)
    if (!this.byPriority.has(priority)) this.priorities.splice(this.placeOf(priority), 1)
    return true
  }

  private placeOf(priority: number): number {
    let low = 0
    let high = this.priorities.length
    while (low < high) {
      const middle = (low + high) >>> 1
      if (this.priorities[middle]! < priority) low = middle + 1
      else high = middle
    }
    return low
  }
}
