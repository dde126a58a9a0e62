import type { RequestContext } from 'redux-inflight'
import { acrossTabs } from 'redux-inflight/tabs'
import { createAppRequest, type AppTypes } from '../app/createAppRequest'
import { tradeToken } from './trade'

// The scope says who may share. A round stands in for a user here.
const scope = (_: void, { getState }: RequestContext<AppTypes>) => getState().controls.round

export const refreshToken = createAppRequest('token', tradeToken, {
  staleTime: 0,
  policies: [acrossTabs({ scope })],
})
