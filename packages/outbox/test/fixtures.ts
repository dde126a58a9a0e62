import { test as base, expect } from '@playwright/test'
import { startServer } from './server.js'

export const STORAGES = ['IndexedDB', 'localStorage']

/** Every test also fails if an error goes uncaught in a tab. */
export const test = base.extend({
  // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from the pattern.
  server: async ({}, provide) => {
    const server = await startServer()
    await provide(server)
    server.close()
  },

  openTab: async ({ context, server }, provide) => {
    const uncaught = []
    context.on('weberror', (problem) => uncaught.push(problem.error()))
    await provide(async (query) => {
      const tab = await context.newPage()
      await tab.goto(`${server.url}/?${new URLSearchParams(query)}`)
      return tab
    })
    expect(uncaught).toEqual([])
  },
})

export const add = (tab, text) => tab.evaluate((each) => app.add(each), text)
export const run = (tab, ...args) => tab.evaluate((each) => app.run(...each), args)
export const stateOf = (tab) => run(tab, 'read')
export const poll = (read) => expect.poll(read, { intervals: [10, 20, 50] })
export const untilStatus = (tab, status) =>
  poll(async () => (await stateOf(tab)).status).toBe(status)
