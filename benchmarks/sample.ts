/** What one run can measure, and in which unit. */
export const units = {
  time: 'ms',
  oneMore: 'µs',
  action: 'µs',
  invalidate: 'ms',
  byTag: 'µs',
  byPrefix: 'µs',
  heap: 'bytes',
  renders: 'renders',
  warnings: 'warnings',
} as const

export type Metric = keyof typeof units
export type Sample = Partial<Record<Metric, number>>

const SAMPLE_MS = 150

export const sleep = (ms: number) => new Promise((resolve) => setTimeout(resolve, ms))

/** Gives the result of the work and the milliseconds it took. */
export async function timed<T>(work: () => T): Promise<[Awaited<T>, number]> {
  const start = performance.now()
  const result = await work()
  return [result, performance.now() - start]
}

/** One short run can dodge the garbage collector, so a sample is the mean of several. */
export async function takeSample(run: () => Promise<Sample>): Promise<Sample> {
  const runs: Sample[] = []
  const end = performance.now() + SAMPLE_MS
  do {
    runs.push(await run())
    await sleep(0)
  } while (performance.now() < end)

  const meanOf = (metric: Metric) => runs.reduce((sum, run) => sum + run[metric]!, 0) / runs.length
  const metrics = Object.keys(runs[0]!) as Metric[]
  return Object.fromEntries(metrics.map((metric) => [metric, meanOf(metric)]))
}
