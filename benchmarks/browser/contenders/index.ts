import { bareMap } from './bareMap.js'
import { reduxInflight } from './reduxInflight.js'
import { rtkQuery } from './rtkQuery.js'
import { swr } from './swr.js'
import { tanstackQuery } from './tanstackQuery.js'

export const contenders = {
  'redux-inflight': reduxInflight,
  'TanStack Query': tanstackQuery,
  'RTK Query': rtkQuery,
  SWR: swr,
  'Bare Map': bareMap,
}

export type BrowserContender = keyof typeof contenders
