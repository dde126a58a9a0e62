import { HOLD_RELEASED } from '../../protocol'
import { holdChanged } from '../app/controlsSlice'
import { useAppDispatch, useAppSelector } from '../app/hooks'
import { Choice } from '../ui/Choice'

/** Stops the server's replies, so that there is time to look, to cancel, or to go step by step. */
export function HoldControl() {
  const dispatch = useAppDispatch()
  const hold = useAppSelector((state) => state.controls.hold)

  /** Releases the replies held so far, and says whether to hold those of later requests. */
  function release(shouldHoldNext: boolean) {
    dispatch(holdChanged(shouldHoldNext))
    // Held requests may fill all six of the browser's connections, so this goes by WebSocket.
    if (hold) import.meta.hot?.send(HOLD_RELEASED, hold)
  }

  return (
    <div>
      Replies
      <div className="hold">
        <Choice
          label="Replies"
          options={[
            { label: 'Send', value: false },
            { label: 'Hold', value: true },
          ]}
          value={hold !== ''}
          onChange={release}
        />
        <button
          title="Send the replies held so far, and hold the next ones"
          disabled={!hold}
          onClick={() => release(true)}
        >
          Step
        </button>
      </div>
    </div>
  )
}
