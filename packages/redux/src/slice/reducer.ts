import type { Action } from '@reduxjs/toolkit'
import type { Filter } from '../../../core/src/index.js'
import { matches } from '../../../core/src/internal.js'
import type { Target } from '../../../core/src/internal.js'
import { evicted, invalidateRequests, repairSlice, resetRequests } from '../store/actions.js'
import type { InflightAction } from '../store/actions.js'
import { applyChange } from './applyChange.js'
import { getEntry, listEntries, setEntry } from './entries.js'
import type { Entry } from './entries.js'
import { restore } from './restore.js'
import { EMPTY, markAsNew } from './slice.js'
import type { InflightState } from './slice.js'

/** The action with which Redux, or its DevTools, hands a reducer `preloadedState`. */
const INIT = /^@@(redux\/)?INIT/

/** Keeps `isFetching`, `data` and `error` for every declared request. Mount it as `inflight`. */
export function inflightReducer(slice: InflightState | undefined, action: Action): InflightState {
  if (slice === undefined) return markAsNew(reduce({ ...EMPTY, entries: [] }, action))
  return INIT.test(action.type) ? restore(slice) : reduce(slice, action)
}

function reduce(slice: InflightState, action: Action): InflightState {
  const { type, payload, meta } = action as InflightAction
  const inflight = meta?.inflight
  if (inflight)
    return update(slice, [inflight.key], (entry) => applyChange(entry, inflight, action))

  switch (type) {
    case invalidateRequests.type:
      return update(slice, meta?.keys ?? [], (entry) =>
        !entry || entry.isStale ? entry : { ...entry, isStale: true },
      )
    case resetRequests.type:
      return payload ? update(slice, meta?.keys ?? keysMatching(slice, payload), drop) : EMPTY
    case evicted.type:
      return update(slice, payload as string[], drop)
    case repairSlice.type:
      return restore(slice, payload as Target[])
    default:
      return slice
  }
}

const drop = () => undefined

/** The middleware lists the keys in the action, from an index. Without it, all entries are searched. */
function keysMatching({ entries }: InflightState, filter: Filter): string[] {
  return listEntries(entries).flatMap((entry) => (matches(entry, filter) ? entry.key : []))
}

function update(
  slice: InflightState,
  keys: string[],
  change: (entry?: Entry) => Entry | undefined,
): InflightState {
  let { entries } = slice
  for (const key of keys) {
    const before = getEntry(entries, key)
    const after = change(before)
    if (after !== before) entries = setEntry(entries, key, after)
  }
  return entries === slice.entries ? slice : { version: slice.version, entries }
}
