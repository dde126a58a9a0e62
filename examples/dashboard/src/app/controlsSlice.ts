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
    round: query.get('round') || nanoid(),
    latency: latency >= 0 ? Math.min(latency, MAX_LATENCY) : DEFAULT_LATENCY,
    failureRate: 0,
    hold: query.has('hold') ? nanoid() : '',
    fetching: query.has('naive') ? 'naive' : 'shared',
  }
}

/** The address at which another tab joins this round. */
export function addressOf({ round, latency, hold, fetching }: ControlsState): string {
  const query = new URLSearchParams({ round, latency: `${latency}` })
  if (hold) query.set('hold', '')
  if (fetching === 'naive') query.set('naive', '')
  return `?${query}`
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
