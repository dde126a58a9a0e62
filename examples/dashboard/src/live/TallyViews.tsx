import type { Tally } from './tally'

const BEST_SELLERS = 6

export function Takings({ tally: { dollars, count, outOfTurn } }: { tally: Tally }) {
  return (
    <div className="takings">
      <strong>${dollars.toLocaleString('en-US')}</strong>
      <p>{count === 1 ? '1 sale' : `${count} sales`}</p>
      <p>{outOfTurn ? `${outOfTurn} out of turn` : 'No gap, no repeat'}</p>
    </div>
  )
}

export function LatestSales({ tally }: { tally: Tally }) {
  return (
    <ol>
      {tally.latest.map(({ number, title }) => (
        <li key={number}>
          <b>{title}</b>
          <code>#{number}</code>
        </li>
      ))}
    </ol>
  )
}

export function BestSellers({ tally }: { tally: Tally }) {
  const ranking = Object.entries(tally.copiesByTitle).sort(([, a], [, b]) => b - a)

  return (
    <ol>
      {ranking.slice(0, BEST_SELLERS).map(([title, copies]) => (
        <li key={title}>
          <b>{title}</b>
          <code>×{copies}</code>
        </li>
      ))}
    </ol>
  )
}
