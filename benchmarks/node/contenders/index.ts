import { bareMap } from './bareMap.js'
import { handWrittenThunk, immerReducer, spreadingReducer } from './handWrittenThunk.js'
import { reduxInflight } from './reduxInflight.js'
import { rtkQuery } from './rtkQuery.js'
import { tanstackQuery } from './tanstackQuery.js'

export const contenders = {
  'redux-inflight': reduxInflight,
  'TanStack Query: `query`': tanstackQuery('query'),
  'TanStack Query: `fetchQuery`': tanstackQuery('fetchQuery'),
  'TanStack Query: `ensureQueryData`': tanstackQuery('ensureQueryData'),
  'TanStack Query: `query` with `defaultOptions`': tanstackQuery('query', { byDefault: true }),
  'RTK Query: `initiate`': rtkQuery({ looksFirst: false }),
  'RTK Query: looking before `initiate`': rtkQuery({ looksFirst: true }),
  'Thunk and reducer: spreading': handWrittenThunk(spreadingReducer),
  'Thunk and reducer: Immer': handWrittenThunk(immerReducer),
  'Bare Map': bareMap,
}

export type NodeSetUp = keyof typeof contenders
