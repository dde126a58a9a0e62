/**
 * Relates the server's clock to this one. A snapshot is taken after it was made, so the least lag
 * between the two that has been seen bounds how far this clock is ahead. A lag below zero proves
 * that it is behind. One above zero may be a clock that is ahead, or only a page that was cached.
 */
export class ServerClock {
  private leastLag = Infinity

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

  private lagWith(madeAt: number): number {
    return Math.min(this.leastLag, Date.now() - madeAt)
  }
}
