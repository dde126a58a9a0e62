import { test as base, expect } from '@playwright/test'
import { createDashboard, type Dashboard } from './dashboard.ts'

interface Fixtures {
  dashboard: Dashboard
  /** The console messages that a test provokes on purpose. */
  expectedConsole: RegExp | undefined
}

/** Every test that uses `dashboard` also fails on any console error, warning or uncaught error. */
export const test = base.extend<Fixtures>({
  expectedConsole: [undefined, { option: true }],

  dashboard: async ({ page, expectedConsole }, provide) => {
    const problems: string[] = []
    page.on('pageerror', (error) => problems.push(String(error)))
    page.on('console', (message) => {
      const isProblem = message.type() === 'error' || message.type() === 'warning'
      if (isProblem && !expectedConsole?.test(message.text())) problems.push(message.text())
    })

    await provide(createDashboard(page))

    expect(problems).toEqual([])
  },
})
