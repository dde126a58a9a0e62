import type { StreamResult } from 'redux-inflight/react'
import './LiveCard.css'
import { BestSellers, LatestSales, Takings } from './TallyViews'
import type { Tally } from './tally'

const VIEWS = { Takings, 'Latest sales': LatestSales, 'Best sellers': BestSellers }

export type CardName = keyof typeof VIEWS
export const CARD_NAMES = Object.keys(VIEWS) as CardName[]

/** One view of the sales, with the state of the connection that brings them. */
export function LiveCard({ name, stream }: { name: CardName; stream: StreamResult<Tally> }) {
  const { data, connection, lastError, refetch } = stream
  const View = VIEWS[name]

  return (
    <article className="card live" aria-label={name} aria-busy={connection === 'connecting'}>
      <header>
        <h2>{name}</h2>
        <span role="status" data-connection={connection}>
          {connection}
        </span>
      </header>
      {data && <View tally={data} />}
      <footer>
        {connection === 'reconnecting' && <small role="alert">{lastError?.message}</small>}
        {connection === 'closed' && <button onClick={() => void refetch()}>Connect again</button>}
      </footer>
    </article>
  )
}
