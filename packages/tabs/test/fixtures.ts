import { test as base, expect } from '@playwright/test'
import type { Page } from '@playwright/test'
import { startServer } from './server.js'
import type { Server } from './server.js'
import type { Ask } from './tab.js'

interface Fixtures {
  server: Server
  openTabs: (count: number) => Promise<[Page, Page, ...Page[]]>
}

/** Every test that opens tabs also fails if a lock is left behind, or an error goes uncaught. */
export const test = base.extend<Fixtures>({
  // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from the pattern.
  server: async ({}, provide) => {
    const server = await startServer()
    await provide(server)
    server.close()
  },

  openTabs: async ({ context, server }, provide) => {
    const uncaught: Error[] = []
    context.on('weberror', (problem) => uncaught.push(problem.error()))

    async function open() {
      const tab = await context.newPage()
      await tab.goto(server.url)
      return tab
    }
    await provide(
      (count) => Promise.all(Array.from({ length: count }, open)) as Promise<[Page, Page]>,
    )

    const survivor = context.pages().at(-1)!
    await expect.poll(() => locksOf(survivor)).toEqual({ held: [], pending: [] })
    expect(uncaught).toEqual([])
  },
})

const locksOf = (tab: Page) => tab.evaluate(() => navigator.locks.query())

export const ask = (tab: Page, options?: Ask) => tab.evaluate((each) => app.ask(each), options)

export const outcomesOf = (tabs: Page[]) =>
  Promise.all(tabs.map((tab) => tab.evaluate(() => app.settled())))

/** Waits until the server holds this many requests, and this many tabs wait behind their leaders. */
export async function untilInFlight(server: Server, tab: Page, requests: number, waiters: number) {
  await expect
    .poll(async () => [server.countHeld(), (await locksOf(tab)).pending?.length])
    .toEqual([requests, waiters])
}

/** Leaves the first tab leading a flight, and the others waiting for it. */
export async function startFlight(
  server: Server,
  [leader, ...waiters]: [Page, ...Page[]],
  askAsLeader: (leader: Page) => Promise<void> = ask,
) {
  await askAsLeader(leader)
  await untilInFlight(server, leader, 1, 0)
  await Promise.all(waiters.map((tab) => ask(tab)))
  await untilInFlight(server, leader, 1, waiters.length)
}

/** Stops the timers of every tab. */
export async function stopClock({ clock }: Page) {
  await clock.install({ time: 0 })
  await clock.pauseAt(3_600_000)
}

/** Keeps messages from the tab's channels, as a slow browser might, until `deliver` is called. */
export function delayMessages(tab: Page) {
  return tab.evaluateHandle(() => {
    const delayed: (() => void)[] = []
    window.BroadcastChannel = class extends BroadcastChannel {
      constructor(name: string) {
        super(name)
        this.addEventListener('message', (event: MessageEvent<unknown>) => {
          if (!event.isTrusted) return
          event.stopImmediatePropagation()
          delayed.push(() => this.dispatchEvent(new MessageEvent('message', { data: event.data })))
        })
      }
    }
    return {
      count: () => delayed.length,
      deliver: () => delayed.splice(0).forEach((each) => each()),
    }
  })
}
