import { cancelRequests } from 'redux-inflight'
import { MAX_LATENCY } from '../../protocol'
import {
  failureRateChanged,
  latencyChanged,
  startedOver,
  type Fetching,
} from '../app/controlsSlice'
import { useAppDispatch, useAppSelector } from '../app/hooks'
import { Choice } from '../ui/Choice'
import './Controls.css'
import { HoldControl } from './HoldControl'
import { NetworkControl } from './NetworkControl'

export function Controls() {
  const dispatch = useAppDispatch()
  const { fetching, latency, failureRate } = useAppSelector((state) => state.controls)

  return (
    <section className="controls" aria-label="Controls">
      <div>
        Fetching
        <Choice<Fetching>
          label="Fetching"
          options={[
            { label: 'Shared', value: 'shared' },
            { label: 'Naive', value: 'naive' },
          ]}
          value={fetching}
          onChange={(value) => dispatch(startedOver(value))}
        />
      </div>
      <div>
        Failures
        <Choice
          label="Failures"
          options={[
            { label: 'None', value: 0 },
            { label: 'Half', value: 0.5 },
            { label: 'All', value: 1 },
          ]}
          value={failureRate}
          onChange={(value) => dispatch(failureRateChanged(value))}
        />
      </div>
      <HoldControl />
      <label>
        <span>
          Latency <b>{latency} ms</b>
        </span>
        <input
          type="range"
          max={MAX_LATENCY}
          step={100}
          value={latency}
          onChange={(event) => dispatch(latencyChanged(event.target.valueAsNumber))}
        />
      </label>
      <NetworkControl />
      <footer>
        <button onClick={() => dispatch(cancelRequests())}>Cancel all</button>
        <button className="primary" onClick={() => dispatch(startedOver(fetching))}>
          Start over
        </button>
      </footer>
    </section>
  )
}
