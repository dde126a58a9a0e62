import { reduxInflight } from './redux-inflight.js'
import { tanstackQuery } from './tanstack-query.js'

export const contenders = {
  'redux-inflight': reduxInflight,
  '@tanstack/query-core': tanstackQuery,
}

export type ContenderName = keyof typeof contenders
