import type { Middleware } from '@reduxjs/toolkit'
import { ThunkCalls } from './thunkCalls.js'
import type { Tally } from './thunkCalls.js'
import { UrlRequests } from './urlRequests.js'

/** One thunk, or one URL, in a report. */
export interface DuplicateRow {
  /** The thunk's type prefix, or the whole URL. */
  readonly name: string
  readonly calls: number
  /** How many of those began while an equal one was running. */
  readonly duplicates: number
}

/** What `createDuplicateFinder` returns. */
export interface DuplicateFinder {
  /** Add it to one store, in any place. It passes every action on as it is. */
  readonly middleware: Middleware<object, unknown>
  /** Lists all that has been called, worst first, and prints what to change unless told not to. */
  readonly report: (options?: { print?: boolean }) => DuplicateRow[]
  /** Stops counting. */
  readonly stop: () => void
}

const THUNK_ADVICE = 'If it only reads, declare it with createSharedAsyncThunk'
const URL_ADVICE = 'If it is a GET, share its thunk or wrap its function in dedupe()'

/**
 * Counts the overlapping equal calls of `createAsyncThunk` thunks and, in a browser, the overlapping
 * requests for one URL. It only observes, and needs nothing else from this library.
 *
 * @example
 * const finder = createDuplicateFinder()
 * configureStore({ reducer, middleware: (getDefault) => getDefault().concat(finder.middleware) })
 * finder.report()
 */
export function createDuplicateFinder(): DuplicateFinder {
  const thunks = new ThunkCalls()
  const urls = new UrlRequests()
  let isCounting = true

  return {
    middleware: () => (next) => (action) => {
      if (isCounting) thunks.observe(action)
      return next(action)
    },
    report({ print = true } = {}) {
      const found = [...rowsOf(thunks.tallies, THUNK_ADVICE), ...rowsOf(urls.tallies, URL_ADVICE)]
      found.sort((a, b) => b.duplicates - a.duplicates || b.calls - a.calls)
      if (print) printTable(found)
      return found.map(({ name, calls, duplicates }) => ({ name, calls, duplicates }))
    },
    stop() {
      isCounting = false
      urls.stop()
    },
  }
}

function rowsOf(tallies: ReadonlyMap<string, Tally>, change: string) {
  return [...tallies].map(([name, { calls, duplicates }]) => ({ name, calls, duplicates, change }))
}

function printTable(rows: DuplicateRow[]): void {
  const repeated = rows.filter(({ duplicates }) => duplicates)
  if (repeated.length) console.table(repeated)
  else console.info(`No duplicates, among ${rows.length} thunks and URLs.`)
}
