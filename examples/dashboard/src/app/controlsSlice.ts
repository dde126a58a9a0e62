import { createSlice, nanoid, type PayloadAction } from '@reduxjs/toolkit'
import type { Conditions } from '../../protocol'

export type Fetching = 'shared' | 'naive'

interface ControlsState extends Conditions {
  fetching: Fetching
}

export const controlsSlice = createSlice({
  name: 'controls',
  initialState: (): ControlsState => ({
    round: nanoid(),
    latency: 1000,
    failureRate: 0,
    fetching: 'shared',
  }),
  reducers: {
    latencyChanged(state, action: PayloadAction<number>) {
      state.latency = action.payload
    },
    failureRateChanged(state, action: PayloadAction<number>) {
      state.failureRate = action.payload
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

export const { latencyChanged, failureRateChanged, startedOver } = controlsSlice.actions
