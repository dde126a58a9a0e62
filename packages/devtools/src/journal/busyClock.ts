/** The most that a pause between loads adds to the timeline. */
const LONGEST_PAUSE = 150

/** A clock that stands nearly still while nothing loads, so that pauses do not squeeze the bars. */
export class BusyClock {
  private running = 0
  private total = 0
  private changedAt = performance.now()

  now(): number {
    const ms = performance.now() - this.changedAt
    return this.total + (this.running ? ms : Math.min(ms, LONGEST_PAUSE))
  }

  get isBusy(): boolean {
    return this.running > 0
  }

  count(change: 1 | -1): void {
    this.total = this.now()
    this.changedAt = performance.now()
    this.running += change
  }
}
