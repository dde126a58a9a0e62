import { useEffect, useState } from 'react'
import { TRAFFIC_CHANGED, TRAFFIC_WANTED, type Traffic } from '../../protocol'

/** The server's own count for a round, as it reports it over Vite's WebSocket. */
export function useTraffic(round: string): Traffic {
  const [traffic, setTraffic] = useState<Traffic>()

  useEffect(() => {
    const onReport = (report: Traffic) => {
      // Every tab hears every report.
      if (report.round === round) setTraffic(report)
    }
    import.meta.hot?.on(TRAFFIC_CHANGED, onReport)
    import.meta.hot?.send(TRAFFIC_WANTED, round)
    return () => import.meta.hot?.off(TRAFFIC_CHANGED, onReport)
  }, [round])

  return traffic?.round === round ? traffic : { round, received: {}, hungUp: 0 }
}
