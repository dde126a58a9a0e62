/** A smaller step back is taken for the rounding of the device's two clocks. */
const MIN_STEP = 200

/**
 * Relates the server's clock to this one. A snapshot is taken after it was made, so the least lag
 * between the two that has been seen bounds how far this clock is ahead. A lag below zero proves
 * that it is behind. One above zero may be a clock that is ahead, or only a page that was cached.
 */
export class ServerClock {
  private leastLag = Infinity
  private offset = -Infinity
  private setBack = 0

  /** `Date.now()`, as it would be had nobody set it back. */
  now(): number {
    const wall = Date.now()
    const offset = wall - (globalThis.performance?.now() ?? wall)
    if (offset < this.offset - MIN_STEP) this.setBack += Math.round(this.offset - offset)
    this.offset = offset
    return wall + this.setBack
  }

  note(madeAt: number): void {
    this.leastLag = this.lagWith(madeAt)
  }

  /** One of a snapshot's times by this clock, taking the clocks to agree unless proven otherwise. */
  likely(time: number, madeAt: number): number {
    return time + Math.min(0, this.lagWith(madeAt))
  }

  /** The latest that it can be, going by earlier snapshots. The first one tells nothing by itself. */
  latest(time: number, madeAt: number): number {
    return this.leastLag < Infinity ? time + this.lagWith(madeAt) : this.likely(time, madeAt)
  }

  /** Whether this is the first snapshot, and from the future. It may then be of any age. */
  isUndatable(madeAt: number): boolean {
    return this.leastLag === Infinity && madeAt > this.now()
  }

  private lagWith(madeAt: number): number {
    return Math.min(this.leastLag, this.now() - madeAt)
  }
}
