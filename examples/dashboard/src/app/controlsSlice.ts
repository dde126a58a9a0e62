import { createSlice, nanoid, type PayloadAction } from '@reduxjs/toolkit'
import { MAX_LATENCY, type Conditions } from '../../protocol'

export type Fetching = 'shared' | 'naive'

interface ControlsState extends Conditions {
  fetching: Fetching
}

const DEFAULT_LATENCY = 1000

/** The address can set the controls for the page's very first requests: `/?latency=200&hold`. */
function readInitialState(): ControlsState {
  const query = new URLSearchParams(location.search)
  const latency = Number.parseInt(query.get('latency') ?? '')

  return {
    round: nanoid(),
    latency: latency >= 0 ? Math.min(latency, MAX_LATENCY) : DEFAULT_LATENCY,
    failureRate: 0,
    hold: query.has('hold') ? nanoid() : '',
    fetching: 'shared',
  }
}

export const controlsSlice = createSlice({
  name: 'controls',
  initialState: readInitialState,
  reducers: {
    latencyChanged(state, action: PayloadAction<number>) {
      state.latency = action.payload
    },
    failureRateChanged(state, action: PayloadAction<number>) {
      state.failureRate = action.payload
    },
    holdChanged: {
      prepare: (shouldHold: boolean) => ({ payload: shouldHold ? nanoid() : '' }),
      reducer(state, action: PayloadAction<string>) {
        state.hold = action.payload
      },
    },
    // The way of fetching changes only with the round, so that no count mixes the two.
    startedOver: {
      prepare: (fetching: Fetching) => ({ payload: { fetching, round: nanoid() } }),
      reducer: (state, action: PayloadAction<{ fetching: Fetching; round: string }>) => ({
        ...state,
        ...action.payload,
      }),
    },
  },
})

export const { latencyChanged, failureRateChanged, holdChanged, startedOver } =
  controlsSlice.actions
