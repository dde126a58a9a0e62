/** Replaces the global timers and clocks until `restore`. Jest's would not serve long.ts. */
export function installClock() {
  const real = { setTimeout, clearTimeout, dateNow: Date.now, performanceNow: performance.now }
  const timers = new Map()
  let lastId = 0

  const clock = {
    now: 1000,
    timers,
    /** The id of the timer that fires first, among those due by `time`. */
    firstDue(time) {
      let first
      for (const [id, { at }] of timers) {
        if (at <= time && (first === undefined || at < timers.get(first).at)) first = id
      }
      return first
    },
    fire(id) {
      const { at, callback } = timers.get(id)
      timers.delete(id)
      clock.now = at
      callback()
    },
    restore() {
      globalThis.setTimeout = real.setTimeout
      globalThis.clearTimeout = real.clearTimeout
      Date.now = real.dateNow
      performance.now = real.performanceNow
    },
  }

  globalThis.setTimeout = (callback, ms = 0, ...args) => {
    timers.set(++lastId, { at: clock.now + ms, callback: () => callback(...args) })
    return lastId
  }
  globalThis.clearTimeout = (id) => void timers.delete(id)
  Date.now = performance.now = () => clock.now
  return clock
}

/** Resolves once no microtask is left. */
export const nextTick = () => new Promise((resolve) => setImmediate(resolve))
