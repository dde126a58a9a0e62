import type { CallerPromise } from 'redux-inflight'
import type { BasketLine, Copy } from '../../protocol'
import type { AppThunk } from '../app/store'
import { cardKey } from './thunks'

let clicks = 0

// The write is sent once, and is kept nowhere.
export const sendCopy =
  (copy: Copy): AppThunk<CallerPromise<BasketLine>> =>
  (_dispatch, _getState, { api, requests }) =>
    requests.run(`#${++clicks} addCopy`, ({ signal }) => api.addCopy(copy, signal))

export const fetchBasket =
  (): AppThunk<CallerPromise<BasketLine[]>> =>
  (_dispatch, _getState, { api, requests }) =>
    requests.run(cardKey('basket'), ({ signal }) => api.fetchBasket(signal))
