import { useLayoutEffect, useRef, useSyncExternalStore } from 'react'
import { useStore } from 'react-redux'
import { mountInspectorInProduction } from 'redux-inflight/devtools'
import { useAppSelector } from '../app/hooks'
import type { CallCounter } from './callCounter'
import { Controls } from './Controls'
import { Scoreboard } from './Scoreboard'
import './Sidebar.css'
import { useTraffic } from './useTraffic'

/** It watches the app and the server; no page depends on it. */
export function Sidebar({ counter }: { counter: CallCounter }) {
  const round = useAppSelector((state) => state.controls.round)
  const calls = useSyncExternalStore(counter.subscribe, () => counter.callsIn(round))
  const traffic = useTraffic(round)

  return (
    <aside className="sidebar" aria-label="Sidebar">
      <Scoreboard calls={calls} traffic={traffic} />
      <Controls />
      {/* A new inspector has a new history. */}
      <InlineInspector key={round} />
    </aside>
  )
}

/** Most apps want `<Inspector />`, which docks itself, and is gone in production. */
function InlineInspector() {
  const store = useStore()
  const place = useRef<HTMLDivElement>(null)
  useLayoutEffect(
    () => mountInspectorInProduction(store, place.current!, { theme: 'dark' }),
    [store],
  )
  return <div className="sidebar-inspector" ref={place} />
}
