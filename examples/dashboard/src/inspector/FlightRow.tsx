import { cancelRequests } from 'redux-inflight'
import { useAppDispatch } from '../app/hooks'
import './FlightRow.css'
import type { Flight } from './flights'

// Callers often join in the same millisecond, and their dots would hide each other.
const DOT_SPACING = 4.5
// A storm of callers has more dots than the track has room for. The count beside it has them all.
const LAST_DOT = 100 - DOT_SPACING

interface Props {
  flight: Flight
  now: number
  /** Places a time on the track. */
  toPercent: (time: number) => number
}

export function FlightRow({ flight, now, toPercent }: Props) {
  const dispatch = useAppDispatch()
  const { key, status, callers } = flight
  const left = toPercent(flight.startedAt)
  const width = toPercent(flight.endedAt ?? now) - left
  const names = new Set(callers.map((caller) => caller.parent ?? 'a component'))

  const dots: number[] = []
  for (const { joinedAt } of callers) {
    const position = Math.max(toPercent(joinedAt), (dots.at(-1) ?? -Infinity) + DOT_SPACING)
    if (dots.length === 0 || position <= LAST_DOT) dots.push(position)
  }

  return (
    <li
      className="flight"
      aria-label={`${key}, ${status}`}
      title={`Called by ${[...names].join(', ')}`}
      data-status={status}
      data-chain={flight.isChain}
    >
      <code>{key}</code>
      <div className="flight-track">
        <div className="flight-bar" style={{ left: `${left}%`, width: `${width}%` }} />
        {dots.map((position, index) => (
          <i key={index} style={{ left: `${position}%` }} />
        ))}
      </div>
      <span>{callers.length > 1 && `${callers.length} callers`}</span>
      {status === 'running' && (
        <button aria-label={`Cancel ${key}`} onClick={() => dispatch(cancelRequests({ key }))}>
          ×
        </button>
      )}
    </li>
  )
}
