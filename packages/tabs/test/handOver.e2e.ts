import { expect } from '@playwright/test'
import type { Page } from '@playwright/test'
import {
  ask,
  delayMessages,
  outcomesOf,
  startFlight,
  stopClock,
  test,
  untilInFlight,
} from './fixtures.js'

test('a waiter whose message is slow gets it, and a later tab that overhears it loads anew', async ({
  server,
  openTabs,
}) => {
  const [leader, slow, late] = (await openTabs(3)) as [Page, Page, Page]
  await stopClock(leader)
  const [toLeader, toSlow] = await Promise.all([delayMessages(leader), delayMessages(slow)])
  await startFlight(server, [leader, slow])
  server.answer()
  await outcomesOf([leader])
  await ask(late)

  // The leader only now hears that the others are listening, and so repeats its outcome.
  await expect.poll(() => toLeader.evaluate(({ count }) => count())).toBe(2)
  await toLeader.evaluate(({ deliver }) => deliver())
  await expect.poll(() => toSlow.evaluate(({ count }) => count())).toBe(3)
  expect(server.requests).toHaveLength(1)
  await toSlow.evaluate(({ deliver }) => deliver())
  expect(await outcomesOf([slow])).toEqual([{ value: 'token #1' }])

  await untilInFlight(server, leader, 1, 0)
  server.answer()
  expect(await outcomesOf([late])).toEqual([{ value: 'token #2' }])
})

test('a waiter that never hears takes over after five seconds', async ({ server, openTabs }) => {
  const [leader, deaf] = await openTabs(2)
  await stopClock(leader)
  await delayMessages(deaf)
  await startFlight(server, [leader, deaf])
  server.answer()
  expect(await outcomesOf([leader])).toEqual([{ value: 'token #1' }])

  await leader.clock.runFor(5000)
  await untilInFlight(server, leader, 1, 0)
  server.answer()

  expect(await outcomesOf([deaf])).toEqual([{ value: 'token #2' }])
})

test('tabs that ask just as flights end get a result every time, and never an old one', async ({
  openTabs,
}) => {
  const ROUNDS = 150
  const tabs = await openTabs(4)
  // With the clock stopped, a lost message is a hang, which the leader's patience cannot hide.
  await stopClock(tabs[0])
  // All four start when this lock is released.
  const gate = await tabs[0].evaluateHandle(
    () =>
      new Promise<{ open: () => void }>((resolve) => {
        void navigator.locks.request('gate', () => new Promise<void>((open) => resolve({ open })))
      }),
  )

  const running = tabs.map((tab, index) =>
    tab.evaluate(
      async ([name, rounds]) => {
        const loaded: string[] = []
        const get = app.dedupe(
          async () => {
            await navigator.locks.query()
            loaded.push(`${name}/${loaded.length}`)
            return loaded.at(-1)!
          },
          { policies: [app.acrossTabs({ scope: 'ada' })] },
        )

        await navigator.locks.request('gate', { mode: 'shared' }, () => {})
        const received: string[] = []
        for (let round = 0; round < rounds; round++) {
          received.push(await get())
          // Round trips to the browser move the next call across the phases of a flight.
          for (let trip = 0; trip < (round + name) % 4; trip++) await navigator.locks.query()
        }
        return { loaded, received }
      },
      [index, ROUNDS] as const,
    ),
  )
  await expect
    .poll(() => tabs[0].evaluate(async () => (await navigator.locks.query()).pending?.length))
    .toBe(4)
  await gate.evaluate(({ open }) => open())
  const reports = await Promise.all(running)

  const loaded = reports.flatMap((report) => report.loaded)
  expect(new Set(reports.flatMap((report) => report.received))).toEqual(new Set(loaded))
  expect(loaded.length).toBeLessThan(tabs.length * ROUNDS)
  for (const { received } of reports) {
    expect(new Set(received).size).toBe(ROUNDS)
  }
})
