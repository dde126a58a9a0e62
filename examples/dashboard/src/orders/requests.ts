import { createAppPagedRequest } from '../app/createAppRequest'

// The list calls loadNext on every scroll event near its end, with no throttle and no
// "is loading" flag. The first call asks for the page; the rest join it.
export const getOrders = createAppPagedRequest(
  'orders',
  (_: void, { cursor, extra, signal }) => extra.api.fetchOrders(cursor, signal),
  { firstPage: 1, nextPage: (page) => page.next },
)
