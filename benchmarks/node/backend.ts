import { itemOf } from '../item.js'
import type { Loader } from './contender.js'

/** A loader that counts its calls and answers at once, so that only the library is timed. */
export function createBackend({ readsSignal = false } = {}) {
  const counts = { loads: 0 }
  const load: Loader = (id, context) => {
    counts.loads += 1
    if (readsSignal && context.signal.aborted) throw new Error('The load began aborted.')
    return Promise.resolve(itemOf(id))
  }
  return { counts, load }
}

/** A loader that never answers and, like `fetch`, rejects when its signal aborts. */
export function createStalledBackend() {
  const counts = { loads: 0, aborts: 0 }
  const load: Loader = (_id, { signal }) =>
    new Promise((_resolve, reject) => {
      counts.loads += 1
      signal.addEventListener('abort', () => {
        counts.aborts += 1
        reject(signal.reason)
      })
    })
  return { counts, load }
}
