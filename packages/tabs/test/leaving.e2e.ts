import { expect } from '@playwright/test'
import type { Page } from '@playwright/test'
import { ask, outcomesOf, startFlight, test, untilInFlight } from './fixtures.js'

const exits: Record<string, (tab: Page) => Promise<unknown>> = {
  closes: (tab) => tab.close(),
  'goes to another page': (tab) => tab.goto(`${tab.url()}elsewhere`),
  cancels: (tab) => tab.evaluate(() => app.abort()),
}

for (const [name, exit] of Object.entries(exits)) {
  test(`when the leader ${name}, exactly one waiter takes over`, async ({ server, openTabs }) => {
    const tabs = await openTabs(4)
    const [leader, ...waiters] = tabs
    await startFlight(server, tabs)

    await exit(leader)
    await expect.poll(() => server.requests.length).toBe(2)
    await untilInFlight(server, waiters[0], 1, 2)
    server.answer()

    expect(await outcomesOf(waiters)).toEqual(Array(3).fill({ value: 'token #2' }))
    expect(server.requests).toHaveLength(2)
  })

  test(`when a waiter ${name}, the flight goes on`, async ({ server, openTabs }) => {
    const tabs = await openTabs(3)
    const [leader, leaver, ...others] = tabs
    await startFlight(server, tabs)

    await exit(leaver)
    await untilInFlight(server, leader, 1, 1)
    server.answer()

    expect(await outcomesOf([leader, ...others])).toEqual(Array(2).fill({ value: 'token #1' }))
    expect(server.requests).toHaveLength(1)
  })
}

test('a cancelled leader that ignores its signal holds nobody up, and its result is dropped', async ({
  server,
  openTabs,
}) => {
  const tabs = await openTabs(3)
  await startFlight(server, tabs, (leader) => ask(leader, { ignoresSignal: true }))

  await tabs[0].evaluate(() => app.abort())
  await untilInFlight(server, tabs[0], 2, 1)
  server.answer()

  expect(await outcomesOf(tabs)).toMatchObject([
    { error: { name: 'AbortError' } },
    { value: 'token #2' },
    { value: 'token #2' },
  ])
})

test('a call aborted before it has its turn loads nothing', async ({ server, openTabs }) => {
  const [tab] = await openTabs(1)
  await tab.evaluate(() => {
    app.ask()
    app.abort()
  })

  await startFlight(server, [tab])
  server.answer()

  expect(await outcomesOf([tab])).toEqual([{ value: 'token #1' }])
})
