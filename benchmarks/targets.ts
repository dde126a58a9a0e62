import type { Metric } from './sample.js'
import type { ScenarioName } from './scenarios.js'

/** What redux-inflight must achieve on one metric of one scenario. */
export type Target = { scenario: ScenarioName; metric: Metric; size: number } & (
  | { kind: 'advantage'; over: 'TanStack Query' | 'the fastest peer'; atLeast: number }
  | { kind: 'growth'; from: number; atMost: number }
  | { kind: 'value'; atMost: number }
)

const overTanStack = (
  scenario: ScenarioName,
  size: number,
  atLeast: number,
  metric: Metric = 'time',
): Target => ({ kind: 'advantage', scenario, metric, size, over: 'TanStack Query', atLeast })

const overFastest = (scenario: ScenarioName, size: number, atLeast: number): Target => ({
  kind: 'advantage',
  scenario,
  metric: 'time',
  size,
  over: 'the fastest peer',
  atLeast,
})

const growth = (scenario: ScenarioName, metric: Metric, size: number, atMost: number): Target => ({
  kind: 'growth',
  scenario,
  metric,
  size,
  from: size / 10,
  atMost,
})

const twoRenders = (scenario: ScenarioName): Target => ({
  kind: 'value',
  scenario,
  metric: 'renders',
  size: 2_000,
  atMost: 2,
})

export const targets: Target[] = [
  overTanStack('joins', 10_000, 1.5),
  overTanStack('hits', 10_000, 2),
  overTanStack('distinct', 10_000, 2),
  overTanStack('chains', 1_000, 1.5),
  overTanStack('heap', 10_000, 1, 'heap'),
  growth('scale-cache', 'time', 10_000, 15),
  growth('scale-cache', 'time', 100_000, 15),
  growth('scale-cache', 'invalidate', 100_000, 15),
  growth('scale-cache', 'oneMore', 100_000, 2),
  growth('scale-cancel', 'time', 100_000, 15),
  overFastest('mount-shared', 20, 1.2),
  overFastest('mount-shared-together', 20, 1.2),
  overFastest('mount-distinct', 2_000, 2),
  overFastest('mount-distinct-together', 2_000, 2),
  twoRenders('mount-distinct'),
  twoRenders('mount-distinct-together'),
]
