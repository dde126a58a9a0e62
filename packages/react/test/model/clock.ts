// React and its scheduler keep the timer functions that they find as they load. So this module is
// imported before them, and its functions pass through to the real ones between schedules.
const real = { setTimeout, clearTimeout, setImmediate }
const tasks = []
let timers

globalThis.setTimeout = (callback, ms, ...args) =>
  timers ? timers.add(() => callback(...args), ms) : real.setTimeout(callback, ms, ...args)
globalThis.clearTimeout = (id) => (timers ? timers.remove(id) : real.clearTimeout(id))
globalThis.setImmediate = (task, ...args) =>
  timers ? void tasks.push(task) : real.setImmediate(task, ...args)

// With two suspended boundaries, React 19 renders them in turn until its fallback throttle has run
// out, whatever they wait for. So time must pass while React is busy.
const MAX_TURNS = 24
const BUSY_TIME = 100

const noMicrotasks = () => new Promise((resolve) => real.setImmediate(resolve))

// React remembers times from one schedule to the next, so this never starts again.
let now = 1000

/** Takes over timers and both clocks until `restore`. Only the wall clock can jump. */
export function installClock() {
  const { now: dateNow } = Date
  const { now: performanceNow } = performance
  const queue = []
  let lastId = 0
  let skipped = 0
  const start = (now += 100_000)
  let offset = 1_700_000_000_000 - start

  timers = {
    add(callback, ms = 0) {
      const at = now + Math.max(1, Math.ceil(ms))
      queue.splice(queue.findLastIndex((timer) => timer.at <= at) + 1, 0, {
        id: ++lastId,
        at,
        callback,
      })
      return lastId
    },
    remove(id) {
      const index = queue.findIndex((timer) => timer.id === id)
      if (index >= 0) queue.splice(index, 1)
    },
  }
  Date.now = () => now + offset
  performance.now = () => now

  /** Runs microtasks and React's work, while no time passes. */
  async function flush() {
    await noMicrotasks()
    for (let turns = 0; tasks.length && turns < MAX_TURNS; turns++) {
      tasks.shift()()
      await noMicrotasks()
    }
  }

  return {
    flush,
    now: () => now - start,
    timerCount: () => queue.length,
    /** A jump forward looks just like a device that has slept, so it may count as time gone by. */
    withSleep: () => now - start + skipped,
    jump(ms) {
      offset += ms
      skipped += Math.max(0, ms)
    },
    /** Lets time pass. `atRest` is called at the end of each stretch in which nothing happens. */
    async advance(ms, atRest) {
      const end = now + ms
      await flush()
      for (;;) {
        const due = Math.min(queue[0]?.at ?? Infinity, tasks.length ? now + BUSY_TIME : Infinity)
        if (due > now) {
          now = Math.min(due - 1, end)
          if (!tasks.length) atRest?.()
        }
        if (due > end) return
        now = due
        if (queue[0]?.at === now) queue.shift().callback()
        await flush()
      }
    },
    restore() {
      timers = undefined
      Date.now = dateNow
      performance.now = performanceNow
    },
  }
}
