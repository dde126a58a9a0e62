import { DROP_WANTED } from '../../protocol'
import { useAppSelector } from '../app/hooks'
import { OpenTabButton } from '../app/OpenTabButton'
import './LiveActions.css'

export function LiveActions() {
  const round = useAppSelector((state) => state.controls.round)

  return (
    <div className="live-actions">
      <OpenTabButton />
      {/* Streams may fill all six of the browser's connections, so this goes by WebSocket. */}
      <button className="primary" onClick={() => import.meta.hot?.send(DROP_WANTED, round)}>
        Drop the connection
      </button>
    </div>
  )
}
