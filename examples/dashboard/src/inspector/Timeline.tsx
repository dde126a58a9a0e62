import { useEffect, useRef } from 'react'
import { FlightRow } from './FlightRow'
import type { Flight } from './flights'
import './Timeline.css'
import { useFrameTime } from './useFrameTime'

// Without a floor, the first millisecond would fill the whole width.
const MIN_SPAN = 2500
const MAX_ROWS = 40

export function Timeline({ flights, clock }: { flights: Flight[]; clock: () => number }) {
  const shown = flights.slice(-MAX_ROWS)
  const isRunning = shown.some((flight) => flight.status === 'running')
  const frameTime = useFrameTime(clock, isRunning)

  const start = shown[0]?.startedAt ?? 0
  const now = Math.max(frameTime, ...shown.map((flight) => flight.endedAt ?? flight.startedAt))
  const span = Math.max(MIN_SPAN, now - start)
  const toPercent = (time: number) => ((time - start) / span) * 100

  const list = useRef<HTMLOListElement>(null)
  useEffect(() => {
    list.current?.scrollTo({ top: list.current.scrollHeight })
  }, [flights.length])

  return (
    <section className="timeline">
      <header>
        <h2>Flights</h2>
        <span>each dot is a caller; a thin bar is a chain</span>
      </header>
      <ol ref={list} aria-label="Flights">
        {shown.map((flight) => (
          <FlightRow key={flight.id} flight={flight} now={now} toPercent={toPercent} />
        ))}
      </ol>
      <footer>
        {['running', 'fulfilled', 'rejected', 'cancelled'].map((status) => (
          <span key={status} data-status={status}>
            {status}
          </span>
        ))}
      </footer>
    </section>
  )
}
