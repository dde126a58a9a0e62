// What the hooks are built on. None of it is public.
export { defer, noop } from '../../core/src/defer.js'
export { check } from '../../core/src/checks.js'
export { RESET } from './actions.js'
export { forEachChange } from './entries.js'
export { linkOf } from './link.js'
export type { Link, Store } from './link.js'
export type { RequestInternals } from './request.js'
export { entriesOf, IDLE, isFresh, selectEntry } from './slice.js'
