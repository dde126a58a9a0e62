import { withGlobal } from '@sinonjs/fake-timers'

// The timers of the Hermes command line ignore their delays, so time has to be virtual.
export const clock = withGlobal(globalThis).install({
  now: Date.UTC(2026, 0, 1),
  toFake: ['setTimeout', 'clearTimeout', 'Date'],
})

// A device has these as well, and the command line does not.
const { setInterval, clearInterval, requestAnimationFrame, cancelAnimationFrame } = clock
Object.assign(globalThis, {
  setInterval,
  clearInterval,
  requestAnimationFrame,
  cancelAnimationFrame,
})
