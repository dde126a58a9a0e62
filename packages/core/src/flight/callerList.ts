/** The fields by which a list holds a caller. It is in one list at most. */
export interface Listed<Self> {
  list?: object
  previous?: Self
  next?: Self
}

/**
 * A flight's callers, in the order in which they came. They are linked to each other, because
 * hashing each into a `Set` and out again would be a third of the cost of a join.
 */
export class CallerList<Caller extends Listed<Caller>> {
  size = 0
  first?: Caller
  private last?: Caller

  has(caller: Caller): boolean {
    return caller.list === this
  }

  add(caller: Caller): void {
    if (this.has(caller)) return
    caller.list = this
    caller.previous = this.last
    if (this.last) this.last.next = caller
    else this.first = caller
    this.last = caller
    this.size++
  }

  delete(caller: Caller): void {
    if (!this.has(caller)) return
    const { previous, next } = caller
    if (previous) previous.next = next
    else this.first = next
    if (next) next.previous = previous
    else this.last = previous
    caller.list = caller.previous = caller.next = undefined
    this.size--
  }

  /** A loop that may make a caller leave must run over a copy. */
  *[Symbol.iterator](): Generator<Caller, undefined> {
    for (let caller = this.first; caller; caller = caller.next) yield caller
  }
}
