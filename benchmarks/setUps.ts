// A set-up is one way to use a contender. Its name is the contender's, then a colon and the way.
import type { BrowserSetUp } from './browser/contenders/index.js'
import type { NodeSetUp } from './node/contenders/index.js'

export type SetUp = NodeSetUp | BrowserSetUp

export const OURS = 'redux-inflight'
/** The libraries that ours is compared with. */
export const PEERS = ['TanStack Query', 'RTK Query', 'SWR'] as const
/** These show what a workload costs with no library at all. */
const BASELINES = ['Thunk and reducer', 'Bare Map'] as const

/** In the order of the tables' columns. */
export const CONTENDERS = [OURS, ...PEERS, ...BASELINES] as const

export type ContenderName = (typeof CONTENDERS)[number]

export const contenderOf = (setUp: SetUp) => CONTENDERS.find((name) => setUp.startsWith(name))!

/** A set-up that needs a scheduler of the app's own is reported, but not compared with. */
export const isOrdinary = (setUp: SetUp) => setUp !== 'TanStack Query: hand-written scheduler'

/** One for each contender, where a run takes seconds. `query` does the same in an async function. */
export const AT_SCALE: SetUp[] = [
  OURS,
  'TanStack Query: `fetchQuery`',
  'RTK Query: `initiate`',
  'Thunk and reducer: spreading',
  'Bare Map',
]

export const FOR_LOADS: SetUp[] = [...AT_SCALE, 'TanStack Query: `query`']

export const IN_DEVELOPMENT: SetUp[] = [...FOR_LOADS, 'Thunk and reducer: Immer']

/** The further ones differ only when a key is running or cached already. */
export const FOR_REPEATS: SetUp[] = [
  ...FOR_LOADS,
  'TanStack Query: `ensureQueryData`',
  'TanStack Query: `query` with `defaultOptions`',
  'RTK Query: looking before `initiate`',
]

/** The baselines cannot take an object as an argument, and keep no equal parts of a result. */
export const LIBRARIES = FOR_LOADS.filter(
  (setUp) => !BASELINES.some((name) => name === contenderOf(setUp)),
)

export const IN_CHROMIUM: SetUp[] = [
  OURS,
  'TanStack Query: default scheduler',
  'TanStack Query: `queueMicrotask` as scheduler',
  'TanStack Query: hand-written scheduler',
  'RTK Query: batching by frame',
  'RTK Query: batching by tick',
  'SWR',
  'Bare Map',
]
