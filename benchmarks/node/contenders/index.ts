import { bareMap } from './bareMap.js'
import { handWrittenThunk } from './handWrittenThunk.js'
import { reduxInflight } from './reduxInflight.js'
import { rtkQuery } from './rtkQuery.js'
import { tanstackQuery } from './tanstackQuery.js'

export const contenders = {
  'redux-inflight': reduxInflight,
  'TanStack Query': tanstackQuery,
  'RTK Query': rtkQuery,
  'Thunk and slice': handWrittenThunk,
  'Bare Map': bareMap,
}

export type NodeContender = keyof typeof contenders
