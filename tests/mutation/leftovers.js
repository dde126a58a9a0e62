// What a run leaves behind in an environment that the next run will use.
import { setTimeout as sleep } from 'node:timers/promises'

/** Keeps track of the real timers that are set through `global`. */
export function trackTimers(global) {
  const { setTimeout, setInterval, clearTimeout } = global
  const dueTimes = new Map()
  const isPage = !global.setImmediate

  global.setTimeout = (callback, ms, ...args) => {
    const fire = () => dueTimes.delete(timer) && callback(...args)
    const timer = setTimeout(fire, ms)
    // A page yields through timers with no delay, each of which would idle for a millisecond.
    if (isPage && !ms) setImmediate(() => (clearTimeout(timer), fire()))
    dueTimes.set(timer, performance.now() + (ms || 0))
    return timer
  }
  global.setInterval = (callback, ms, ...args) => {
    const timer = setInterval(callback, ms, ...args)
    dueTimes.set(timer, performance.now() + (ms || 0))
    return timer
  }
  global.clearTimeout = global.clearInterval = (timer) => {
    dueTimes.delete(timer)
    clearTimeout(timer)
  }

  const isDueWithin = (ms) => [...dueTimes.values()].some((due) => due <= performance.now() + ms)
  return {
    isDueWithin,
    async clear() {
      // React's scheduler would wait for ever for a timer that was taken from it.
      for (let turn = 0; turn < 5 && isDueWithin(1); turn++) await sleep(1)
      for (const timer of dueTimes.keys()) clearTimeout(timer)
      dueTimes.clear()
    },
  }
}

/** Angular sets these once, and stays loaded. */
const KEPT_GLOBALS = /^ng/

/** Returns a function that puts the globals and `process.env` back as they are now. */
export function saveGlobals(global) {
  const { process } = global
  const env = { ...process.env }
  const names = new Set(Object.getOwnPropertyNames(global))
  const values = [...names].map((name) => [name, global[name]])
  const descriptors = Object.getOwnPropertyDescriptors(global)

  return () => {
    for (const name of Object.keys(global))
      if (!names.has(name) && !KEPT_GLOBALS.test(name)) delete global[name]
    for (const [name, value] of values)
      if (!Object.is(global[name], value)) Reflect.defineProperty(global, name, descriptors[name])
    process.env = { ...env }
    global.document?.body.replaceChildren()
  }
}
