import { isStrings } from '../../core/src/checks.js'
import type { Target } from '../../core/src/filter.js'
import { getEntry, listEntries, setEntry } from './entries.js'
import type { Entry } from './entries.js'
import { EMPTY, FORMAT_VERSION, IDLE, serverDataOf } from './slice.js'
import type { InflightState } from './slice.js'

function isEntry(entry: Partial<Entry> | null | undefined): boolean {
  return (
    typeof entry?.key === 'string' &&
    typeof entry.state?.isFetching === 'boolean' &&
    ['number', 'undefined'].includes(typeof entry.state.updatedAt) &&
    isStrings(entry.tags ?? []) &&
    isStrings(entry.uses ?? [])
  )
}

/**
 * Rebuilds a slice that may have been saved mid-flight or mid-write, damaged, or written by another version.
 * Only the keys in `running` come out as fetching.
 */
export function restore(saved: InflightState | null, running: Target[] = []): InflightState {
  const isReadable = saved?.version === FORMAT_VERSION && Array.isArray(saved.entries)
  const found = isReadable ? listEntries(saved.entries) : []
  const intact = found.filter(isEntry)
  if (!isReadable || intact.length < found.length) {
    console.warn(`Ignored state.inflight data that is damaged or not of version ${FORMAT_VERSION}.`)
  }

  let { entries } = EMPTY
  const put = (entry: Entry, isFetching: boolean) => {
    const { server } = entry
    const isClean = entry.state.isFetching === isFetching && !server
    const state = isClean ? entry.state : { ...entry.state, isFetching, data: serverDataOf(entry) }
    // The write behind a patch may have reached the server, or not.
    const unpatched = server && { server: undefined, isStale: true }
    entries = setEntry(entries, entry.key, { ...entry, ...unpatched, state })
  }
  for (const entry of intact) put(entry, false)
  for (const target of running)
    put({ state: IDLE, ...getEntry(entries, target.key), ...target }, true)
  return { version: FORMAT_VERSION, entries }
}
