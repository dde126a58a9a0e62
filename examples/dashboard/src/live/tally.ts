import type { ServerEvent } from 'redux-inflight'
import type { Sale } from '../../protocol'

const KEPT_SALES = 6

/** What the page keeps of the sales. It stays this small however long the stream runs. */
export interface Tally {
  /** The number of the last sale that arrived. */
  last: number
  /** How many sales have arrived. */
  count: number
  /** How many did not follow the one before, which a gap or a repeat would cause. */
  outOfTurn: number
  dollars: number
  copiesByTitle: Record<string, number>
  /** Newest first. */
  latest: Sale[]
}

export const NO_SALES: Tally = {
  last: 0,
  count: 0,
  outOfTurn: 0,
  dollars: 0,
  copiesByTitle: {},
  latest: [],
}

export function addSale(tally: Tally, event: ServerEvent): Tally {
  const sale = JSON.parse(event.data) as Sale
  const copies = (tally.copiesByTitle[sale.title] ?? 0) + 1

  return {
    last: sale.number,
    count: tally.count + 1,
    outOfTurn: tally.outOfTurn + (sale.number === tally.last + 1 ? 0 : 1),
    dollars: tally.dollars + sale.dollars,
    copiesByTitle: { ...tally.copiesByTitle, [sale.title]: copies },
    latest: [sale, ...tally.latest].slice(0, KEPT_SALES),
  }
}
