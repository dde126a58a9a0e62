import { useSyncExternalStore } from 'react'
import { useAppSelector } from '../app/hooks'
import { Controls } from './Controls'
import type { FlightLog } from './flightLog'
import { countCalls } from './flights'
import './Inspector.css'
import { Scoreboard } from './Scoreboard'
import { Timeline } from './Timeline'
import { useTraffic } from './useTraffic'

/** The side panel. It watches the app and the server; no page depends on it. */
export function Inspector({ log }: { log: FlightLog }) {
  const round = useAppSelector((state) => state.controls.round)
  const flights = useSyncExternalStore(log.subscribe, () => log.flightsOf(round))
  const traffic = useTraffic(round)

  return (
    <aside className="inspector" aria-label="Inspector">
      <Scoreboard calls={countCalls(flights)} traffic={traffic} />
      <Controls />
      <Timeline flights={flights} clock={log.now} />
    </aside>
  )
}
