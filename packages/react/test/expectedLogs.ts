import { forbidLogs } from '../../redux/test/stores.js'

export const LOOP_WARNING = /is loading in a loop/
/** React logs each error that a boundary catches. */
export const CAUGHT_ERROR = /Uncaught \[|The above error|^%o/

/** Fails each test of the file in which something else is logged. */
export function forbidLogsBut(...patterns) {
  const isUnexpected = (message) => !patterns.some((pattern) => pattern.test(message))
  // Jest runs these in order, so this one must come first.
  afterEach(() => void logged.splice(0, Infinity, ...logged.filter(isUnexpected)))
  const logged = forbidLogs()
}
