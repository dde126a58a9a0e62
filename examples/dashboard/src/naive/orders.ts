import type { CallerPromise } from 'redux-inflight'
import type { OrderPage } from '../../protocol'
import type { AppThunk } from '../app/store'

export const FIRST_ORDERS_KEY = 'page 1'

export const fetchFirstOrders =
  (): AppThunk<CallerPromise<OrderPage>> =>
  (_dispatch, _getState, { api, requests }) =>
    requests.run(FIRST_ORDERS_KEY, ({ signal }) => api.fetchOrders(1, signal))

let calls = 0

// Every call has a key of its own, so a page that is on its way is asked for again and again.
export const fetchOrders =
  (page: number): AppThunk<CallerPromise<OrderPage>> =>
  (_dispatch, _getState, { api, requests }) =>
    requests.run(`#${++calls} page ${page}`, ({ signal }) => api.fetchOrders(page, signal))
