import { bareMap } from './bareMap.js'
import { reduxInflight } from './reduxInflight.js'
import { rtkQuery } from './rtkQuery.js'
import { swr } from './swr.js'
import { oncePerFrame, tanstackQuery } from './tanstackQuery.js'

export const contenders = {
  'redux-inflight': reduxInflight,
  'TanStack Query: default scheduler': tanstackQuery(),
  'TanStack Query: `queueMicrotask` as scheduler': tanstackQuery(queueMicrotask),
  'TanStack Query: hand-written scheduler': tanstackQuery(oncePerFrame()),
  'RTK Query: batching by frame': rtkQuery({ type: 'raf' }),
  'RTK Query: batching by tick': rtkQuery({ type: 'tick' }),
  SWR: swr,
  'Bare Map': bareMap,
}

export type BrowserSetUp = keyof typeof contenders
