import { createMutation, createPagedRequest, createRequest, createStream } from 'redux-inflight'
import type { Extra, RootState } from './store'

/** Types `getState` and `extra` in every loader. */
export interface AppTypes {
  state: RootState
  extra: Extra
}

export const createAppRequest = createRequest.withTypes<AppTypes>()
export const createAppPagedRequest = createPagedRequest.withTypes<AppTypes>()
export const createAppMutation = createMutation.withTypes<AppTypes>()
export const createAppStream = createStream.withTypes<AppTypes>()
