import { cpuMs, idleMs } from './clocks.js'

/** A test that has nothing to do for this long, which is Jest's default timeout, is hung. */
const PATIENCE_MS = 5000
/** How much longer a test may idle while a socket, a file or a process may yet answer. */
const IO_MS = 1000
const STEPS_BETWEEN_CHECKS = 1000

const hasPendingIo = () =>
  process.getActiveResourcesInfo().some((name) => /TCP|Req|Process/.test(name))

/** Fails a run that throws outside its tests, loops for ever or waits for ever. */
export function watch({ probe, timers, expectedMs = Infinity, fail }) {
  let interrupt
  const giveUp = (error) => {
    fail(error)
    interrupt?.(error)
  }

  // Instrumented code asks for the active mutant at every step, so throwing there ends any loop.
  const { activeMutant } = probe
  const cpuLimit = cpuMs() + 500 + 5 * expectedMs
  let steps = 0
  let endlessLoop
  Object.defineProperty(probe, 'activeMutant', {
    get() {
      if (++steps % STEPS_BETWEEN_CHECKS === 0 && !endlessLoop) {
        if (probe.hitCount > probe.hitLimit || cpuMs() > cpuLimit)
          giveUp((endlessLoop = new Error('The test loops for ever')))
      }
      if (endlessLoop) throw endlessLoop
      return activeMutant
    },
  })

  let idleLimit = Infinity
  const poll = setInterval(() => {
    const overdue = idleMs() - idleLimit
    if (overdue > 0 && !timers.isDueWithin(PATIENCE_MS) && (overdue > IO_MS || !hasPendingIo()))
      giveUp(new Error('The test waits for something that never happens'))
  }, 10)

  const rejections = new Map()
  const listeners = Object.entries({
    uncaughtException: fail,
    unhandledRejection: (error, promise) => rejections.set(promise, error),
    rejectionHandled: (promise) => rejections.delete(promise),
  })
  for (const [event, listener] of listeners) process.on(event, listener)

  return {
    /** Wraps a test or a hook so that it ends when it is given up on, and its `afterEach` hooks still run. */
    guard: (test) => () =>
      new Promise((resolve, reject) => {
        interrupt = reject
        idleLimit = idleMs() + 30 + 2 * expectedMs
        Promise.resolve(test()).then(resolve, reject)
      }).finally(() => (idleLimit = Infinity)),
    reportRejections: () => rejections.forEach(fail),
    stop() {
      clearInterval(poll)
      for (const [event, listener] of listeners) process.off(event, listener)
    },
  }
}
