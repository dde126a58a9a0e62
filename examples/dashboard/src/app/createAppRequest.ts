import { createRequest } from 'redux-inflight'
import type { Extra, RootState } from './store'

/** `createRequest` with this app's types for `getState` and `extra`. */
export const createAppRequest = createRequest.withTypes<{ state: RootState; extra: Extra }>()
