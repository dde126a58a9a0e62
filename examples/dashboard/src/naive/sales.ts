import { fromEventSource } from 'redux-inflight'
import { createAppStream } from '../app/createAppRequest'
import { addSale, NO_SALES } from '../live/tally'

// The card's name is in the key, so no two cards share. Without a policy, no two tabs do.
export const getOwnSales = createAppStream(
  'own sales',
  (_card: string, context) =>
    fromEventSource(context.extra.api.openSales(context.data.last), context),
  { initial: NO_SALES, reduce: addSale, reconnect: { delay: 1500 } },
)
