import type { ContenderName } from './contenders/index.js'
import type { WorkloadName } from './workloads.js'

/** One contender on one workload. */
export type Trial = readonly [ContenderName, WorkloadName]

/** A bound on the time of `trial` divided by the time of `baseline`. */
export interface Target {
  name: string
  trial: Trial
  baseline: Trial
  /** Left out for a ratio that is shown only for comparison. */
  atMost?: number
}

/** The runner measures exactly the trials named here. */
export const targets: Target[] = [
  {
    name: '10,000 keys / 1,000 keys',
    trial: ['redux-inflight', '10,000 distinct keys'],
    baseline: ['redux-inflight', '1,000 distinct keys'],
    atMost: 15,
  },
  {
    name: '10,000 keys / 1,000 keys, in @tanstack/query-core',
    trial: ['@tanstack/query-core', '10,000 distinct keys'],
    baseline: ['@tanstack/query-core', '1,000 distinct keys'],
  },
  {
    name: '10,000 keys / @tanstack/query-core',
    trial: ['redux-inflight', '10,000 distinct keys'],
    baseline: ['@tanstack/query-core', '10,000 distinct keys'],
    atMost: 1,
  },
]
