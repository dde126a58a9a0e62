import type { BrowserContender } from './browser/contenders/index.js'
import type { BrowserWorkload } from './browser/workloads.js'
import type { NodeContender } from './node/contenders/index.js'
import { CHAINS } from './node/contender.js'
import type { NodeWorkload } from './node/workloads.js'
import type { Metric } from './sample.js'

export type ContenderName = NodeContender | BrowserContender
export type HostName = 'node' | 'development' | 'chromium'

export const OURS = 'redux-inflight'
/** No peer: it shows what the workload costs with no library at all. */
export const FLOOR = 'Bare Map'

const IN_NODE = [OURS, 'TanStack Query', 'RTK Query', 'Thunk and slice', FLOOR] as const

export const contendersIn: Record<HostName, readonly ContenderName[]> = {
  node: IN_NODE,
  development: IN_NODE,
  chromium: [OURS, 'TanStack Query', 'RTK Query', 'SWR', FLOOR],
}

/** One workload, whose contenders and sizes all take turns in the same rounds. */
export interface Scenario {
  host: HostName
  workload: NodeWorkload | BrowserWorkload
  /** In rising order. */
  sizes: number[]
  /** Its size is a number of keys to load, so a peer that was capped on as many is not run. */
  loadsKeys?: true
  /** The label of each metric to report. `#` stands for the size. */
  labels: Partial<Record<Metric, string>>
}

const SCALE = [1_000, 10_000, 100_000]

function mount(workload: BrowserWorkload, keys: number, replies: string): Scenario {
  const label = `2,000 components on # keys, replies ${replies}`
  return {
    host: 'chromium',
    workload,
    sizes: [keys],
    labels: { time: label, renders: `Renders per component: # keys, replies ${replies}` },
  }
}

/** By the names that `--only` matches. */
export const scenarios = {
  joins: {
    host: 'node',
    workload: 'joins',
    sizes: [10_000],
    labels: { time: '# callers join one flight' },
  },
  hits: { host: 'node', workload: 'hits', sizes: [10_000], labels: { time: '# cache hits' } },
  distinct: {
    host: 'node',
    workload: 'distinct',
    sizes: [10_000],
    loadsKeys: true,
    labels: { time: '# distinct keys' },
  },
  signal: {
    host: 'node',
    workload: 'signal',
    sizes: [10_000],
    loadsKeys: true,
    labels: { time: '# distinct keys, loader reads signal' },
  },
  chains: {
    host: 'node',
    workload: 'chains',
    sizes: [CHAINS],
    labels: { time: '# chains sharing 50 parents' },
  },
  'scale-cache': {
    host: 'node',
    workload: 'fullCache',
    sizes: SCALE,
    loadsKeys: true,
    labels: {
      time: 'Load # keys',
      oneMore: 'One more request with # keys cached',
      invalidate: 'Invalidate # keys',
    },
  },
  'scale-cancel': {
    host: 'node',
    workload: 'cancel',
    sizes: SCALE,
    loadsKeys: true,
    labels: { time: 'Cancel # flights' },
  },
  heap: {
    host: 'node',
    workload: 'heap',
    sizes: [1_000, 10_000],
    loadsKeys: true,
    labels: { heap: 'Heap per key with # cached' },
  },
  development: {
    host: 'development',
    workload: 'development',
    sizes: [1_000],
    labels: {
      time: 'Development mode: # distinct keys',
      warnings: 'Development mode: warnings of a slow check',
    },
  },
  'mount-shared': mount('mountOneByOne', 20, 'one by one'),
  'mount-shared-together': mount('mountTogether', 20, 'together'),
  'mount-distinct-together': mount('mountTogether', 2_000, 'together'),
  'mount-distinct': mount('mountOneByOne', 2_000, 'one by one'),
} satisfies Record<string, Scenario>

export type ScenarioName = keyof typeof scenarios
