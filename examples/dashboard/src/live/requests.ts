import { fromEventSource, type RequestContext } from 'redux-inflight'
import { acrossTabs } from 'redux-inflight/tabs'
import { createAppStream, type AppTypes } from '../app/createAppRequest'
import { addSale, NO_SALES } from './tally'

const scope = (_: void, { getState }: RequestContext<AppTypes>) => getState().controls.round

export const getSales = createAppStream(
  'sales',
  // A new connection is given the data so far, so it asks only for the rest.
  (_: void, context) => fromEventSource(context.extra.api.openSales(context.data.last), context),
  {
    initial: NO_SALES,
    reduce: addSale,
    reconnect: { delay: 1500 },
    policies: [acrossTabs({ scope })],
  },
)
