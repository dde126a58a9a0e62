import { forbidLogs } from './stores.js'

// RTK's development checks time themselves, and a busy machine is enough to trip them.
const SLOW_CHECK = /^\w+StateInvariantMiddleware took \d+ms/

/** `forbidLogs`, for a store that a sample or an example builds with RTK's default checks. */
export function forbidLogsButSlowChecks() {
  const logged = forbidLogs()
  beforeEach(() => {
    jest.spyOn(console, 'warn').mockImplementation((message) => {
      if (!SLOW_CHECK.test(message)) logged.push(message)
    })
  })
}
