import type { Action } from '@reduxjs/toolkit'
import type { Target } from '../../core/src/filter.js'
import { evicted, invalidateRequests, resetRequests, restored } from './actions.js'
import type { InflightAction, Write } from './actions.js'
import { getEntry, setEntry } from './entries.js'
import type { Entry } from './entries.js'
import { restore } from './restore.js'
import { share } from './share.js'
import { EMPTY, findEntries, IDLE, markAsNew } from './slice.js'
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
  const write = meta?.inflight
  if (write) return update(slice, [write.key], (entry) => applyWrite(entry, write, action))

  switch (type) {
    case invalidateRequests.type:
      return update(slice, meta?.keys ?? [], (entry) =>
        !entry || entry.isStale ? entry : { ...entry, isStale: true },
      )
    case resetRequests.type:
      if (!payload) return EMPTY
      return update(
        slice,
        findEntries(slice.entries, payload).map(({ key }) => key),
        drop,
      )
    case evicted.type:
      return update(slice, payload as string[], drop)
    case restored.type:
      return restore(slice, payload as Target[])
    default:
      return slice
  }
}

const drop = () => undefined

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

function applyWrite(
  entry: Entry | undefined,
  write: Write,
  { payload, error, meta }: InflightAction,
): Entry | undefined {
  const status = write.isForeign ? undefined : meta?.requestStatus
  // A flight that was reset reports its end after its entry has gone, and must not revive it.
  if (!entry && (status === 'fulfilled' || meta?.aborted)) return

  const { key, typePrefix, tags = entry?.tags, uses = entry?.uses, view } = write
  let { isFetching, data, error: failure, updatedAt } = entry?.state ?? IDLE
  let isStale = entry?.isStale
  let server = entry?.server

  if (status) {
    isFetching = status === 'pending'
    failure = meta?.aborted ? undefined : error
  }
  if (write.updatedAt !== undefined) {
    ;({ updatedAt, isStale } = write)
    failure = undefined
  }
  if (view || write.updatedAt !== undefined) {
    data = share(data, view ? view.data : payload)
    server = view?.server
  }
  return {
    key,
    typePrefix,
    tags,
    uses: uses?.length ? uses : undefined,
    isStale,
    server,
    state: { isFetching, data, error: failure, updatedAt },
  }
}
