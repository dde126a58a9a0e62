import { expect } from '@playwright/test'
import { ask, outcomesOf, startFlight, stopClock, test, untilInFlight } from './fixtures.js'

const OLD = { isFirstRelease: true }

test('a leader of the first release shares with a waiter of this one, however long it takes', async ({
  server,
  openTabs,
}) => {
  const tabs = await openTabs(2)
  await stopClock(tabs[0])
  await startFlight(server, tabs, (leader) => ask(leader, OLD))
  await tabs[1].clock.runFor(10_000)
  server.answer()

  expect(await outcomesOf(tabs)).toEqual(Array(2).fill({ value: 'token #1' }))
})

test('a waiter of the first release gets the outcome of this one', async ({ server, openTabs }) => {
  const [leader, old] = await openTabs(2)
  await startFlight(server, [leader])
  await ask(old, OLD)
  await untilInFlight(server, leader, 1, 1)
  server.answer()

  expect(await outcomesOf([leader, old])).toEqual(Array(2).fill({ value: 'token #1' }))
})

test('a waiter of the first release takes over from a leader that goes to another page', async ({
  server,
  openTabs,
}) => {
  const [leader, old] = await openTabs(2)
  await startFlight(server, [leader])
  await ask(old, OLD)
  await untilInFlight(server, leader, 1, 1)
  await leader.goto(`${leader.url()}elsewhere`)
  await expect.poll(() => server.requests.length).toBe(2)
  server.answer()

  expect(await outcomesOf([old])).toEqual([{ value: 'token #2' }])
})
