import { test as base, expect } from '@playwright/test'
import { createDashboard, type Dashboard } from './dashboard.ts'

// RTK's development checks also time themselves by the wall clock, which a busy CPU is enough to trip.
const SLOW_CHECK = /^\w+StateInvariantMiddleware took \d+ms/

interface Fixtures {
  dashboard: Dashboard
  /** The console messages that a test provokes on purpose. */
  expectedConsole: RegExp | undefined
}

/** Every test that uses `dashboard` also fails on a console error, warning or uncaught error in any tab. */
export const test = base.extend<Fixtures>({
  expectedConsole: [undefined, { option: true }],

  dashboard: async ({ page, context, expectedConsole }, provide) => {
    const problems: string[] = []
    context.on('weberror', (failure) => problems.push(String(failure.error())))
    context.on('console', (message) => {
      const isProblem = message.type() === 'error' || message.type() === 'warning'
      const text = message.text()
      if (isProblem && !SLOW_CHECK.test(text) && !expectedConsole?.test(text)) problems.push(text)
    })

    await provide(createDashboard(page))

    expect(problems).toEqual([])
  },
})
