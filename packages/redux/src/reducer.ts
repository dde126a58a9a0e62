import type { Action } from '@reduxjs/toolkit'
import type { Target } from '../../core/src/filter.js'
import { resetRequests, restored } from './actions.js'
import type { InflightAction, Write } from './actions.js'
import { getEntry, setEntry } from './entries.js'
import type { Entry } from './entries.js'
import { restore } from './restore.js'
import { EMPTY, findEntries, IDLE } from './slice.js'
import type { InflightState } from './slice.js'

/** The action with which Redux, or its DevTools, hands a reducer `preloadedState`. */
const INIT = /^@@(redux\/)?INIT/

/** Keeps `isFetching`, `data` and `error` for every declared request. Mount it as `inflight`. */
export function inflightReducer(slice: InflightState = EMPTY, action: Action): InflightState {
  const { type, payload, meta } = action as InflightAction
  if (type === restored.type) return restore(slice, payload as Target[])

  if (meta?.inflight) {
    const { key } = meta.inflight
    const entry = reduceEntry(getEntry(slice.entries, key), meta.inflight, action)
    return entry ? { version: slice.version, entries: setEntry(slice.entries, key, entry) } : slice
  }

  if (type === resetRequests.type) {
    if (!payload) return EMPTY
    const dropped = findEntries(slice.entries, payload)
    const entries = dropped.reduce((rest, { key }) => setEntry(rest, key), slice.entries)
    return dropped.length ? { version: slice.version, entries } : slice
  }

  return slice !== EMPTY && INIT.test(type) ? restore(slice) : slice
}

function reduceEntry(
  entry: Entry | undefined,
  { key, typePrefix, tags, updatedAt }: Write,
  { payload, error, meta }: InflightAction,
): Entry | undefined {
  const before = entry?.state ?? IDLE
  const withState = (state: Entry['state']) => ({ key, typePrefix, tags, state })

  switch (meta?.requestStatus) {
    case 'pending':
      return withState({ ...before, isFetching: true, error: undefined })
    // A flight that was reset reports its end after its entry has gone, and must not revive it.
    case 'rejected':
      if (meta.aborted) return entry && withState({ ...before, isFetching: false })
      return withState({ ...before, isFetching: false, error })
    default:
      return entry && withState({ isFetching: false, data: payload, error: undefined, updatedAt })
  }
}
