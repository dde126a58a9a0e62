import type { Tally } from './thunkCalls.js'

const MAX_URLS = 2000
const MAX_SPANS = 50

interface UrlTally extends Tally {
  /** The latest stretches of time in which a request was running. No two overlap. */
  spans: { start: number; end: number }[]
}

/** Counts a page's requests from the browser's own timings, which it gives as each one ends. */
export class UrlRequests {
  private readonly byUrl = new Map<string, UrlTally>()
  private observer?: PerformanceObserver

  constructor() {
    // A server's requests are those of all its users.
    if (!globalThis.document || !globalThis.PerformanceObserver) return
    this.observer = new PerformanceObserver((list) => this.add(list.getEntries()))
    this.observer.observe({ type: 'resource' })
  }

  get tallies(): ReadonlyMap<string, Tally> {
    this.add(this.observer?.takeRecords() ?? [])
    return this.byUrl
  }

  stop(): void {
    this.add(this.observer?.takeRecords() ?? [])
    this.observer?.disconnect()
  }

  private add(timings: PerformanceEntry[]): void {
    for (const {
      name,
      initiatorType,
      startTime,
      duration,
    } of timings as PerformanceResourceTiming[])
      if (/^(fetch|xmlhttprequest)$/.test(initiatorType))
        this.count(name, startTime, startTime + duration)
  }

  private count(url: string, start: number, end: number): void {
    const tally = this.byUrl.get(url) ?? this.open(url)
    // Of the requests in one stretch, all but the first are duplicates. This one may join several.
    const touched = tally.spans.filter((span) => span.start < end && start < span.end)
    const joined = {
      start: Math.min(start, ...touched.map((span) => span.start)),
      end: Math.max(end, ...touched.map((span) => span.end)),
    }
    tally.calls++
    tally.duplicates += touched.length
    tally.spans = [...tally.spans.filter((span) => !touched.includes(span)), joined].slice(
      -MAX_SPANS,
    )
  }

  /** Makes room by forgetting the oldest URL, if possible one that has had no duplicate. */
  private open(url: string): UrlTally {
    const { byUrl } = this
    if (byUrl.size >= MAX_URLS) {
      const all = [...byUrl]
      byUrl.delete((all.find(([, { duplicates }]) => !duplicates) ?? all[0]!)[0])
    }
    const tally = { calls: 0, duplicates: 0, spans: [] }
    byUrl.set(url, tally)
    return tally
  }
}
