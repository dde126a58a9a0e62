import { createAppRequest } from '../app/createAppRequest'
import { tradeToken } from '../token/trade'

// One flight per store is not enough, because every tab has a store of its own.
export const refreshOwnToken = createAppRequest('ownToken', tradeToken, { staleTime: 0 })
