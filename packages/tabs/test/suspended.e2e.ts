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

type Tabs = [Page, Page, Page, ...Page[]]
type Wake = () => Promise<unknown>

const goElsewhere = (tab: Page) => tab.goto(`${tab.url()}elsewhere`)

/** Resolves to the function that goes back, and proves that the page had been in the cache. */
async function cache(tab: Page): Promise<Wake> {
  await goElsewhere(tab)
  return async () => {
    // Playwright's own `goBack` waits for a load, and a restored page has none.
    await tab.evaluate(() => history.back())
    await expect.poll(() => tab.evaluate(() => app.wasRestored).catch(() => false)).toBe(true)
  }
}

/** Playwright keeps every page visible, which Chromium never freezes, so this sends the events. */
async function freeze(tab: Page): Promise<Wake> {
  const send = (type: string) =>
    tab.evaluate((each) => document.dispatchEvent(new Event(each)), type)
  await send('freeze')
  return () => send('resume')
}

async function startWorker(tab: Page) {
  const started = tab.waitForEvent('worker')
  await tab.evaluate(() => void Object.assign(window, { worker: new Worker('/tab.js') }))
  const worker = await started
  await expect.poll(() => worker.evaluate(() => typeof app)).toBe('object')
  return worker
}

test('the back/forward cache is on', async ({ openTabs }) => {
  const [tab] = await openTabs(1)
  const goBack = await cache(tab)
  await goBack()

  expect(await tab.evaluate(() => app.wasRestored)).toBe(true)
})

for (const [state, suspend] of Object.entries({ cached: cache, frozen: freeze })) {
  test(`one waiter takes over from a ${state} leader, which waits for that one when it is back`, async ({
    server,
    openTabs,
  }) => {
    const tabs = (await openTabs(3)) as Tabs
    await startFlight(server, tabs)
    const wake = await suspend(tabs[0])
    await expect.poll(() => server.requests.length).toBe(2)
    await untilInFlight(server, tabs[1], 1, 1)
    await wake()
    await untilInFlight(server, tabs[1], 1, 2)
    server.answer()

    expect(await outcomesOf(tabs)).toEqual(Array(3).fill({ value: 'token #2' }))
    expect(server.requests).toHaveLength(2)
  })

  test(`a ${state} leader that ignores its signal keeps its result to itself, and does not load twice`, async ({
    server,
    openTabs,
  }) => {
    const tabs = (await openTabs(3)) as Tabs
    const [leader, ...waiters] = tabs
    await startFlight(server, tabs, (tab) => ask(tab, { ignoresSignal: true }))
    const wake = await suspend(leader)
    await untilInFlight(server, waiters[0], 2, 1)
    await wake()
    server.answerFirst()
    expect(await outcomesOf([leader])).toEqual([{ value: 'token #1' }])
    server.answer()

    expect(await outcomesOf(waiters)).toEqual(Array(2).fill({ value: 'token #2' }))
    expect(server.requests).toHaveLength(2)
  })

  test(`a ${state} waiter gives up its place in line, and joins again when it is back`, async ({
    server,
    openTabs,
  }) => {
    const [leader, next, last] = (await openTabs(3)) as Tabs
    await startFlight(server, [leader, next])
    await ask(last)
    await untilInFlight(server, leader, 1, 2)
    const wake = await suspend(next)
    await untilInFlight(server, leader, 1, 1)
    await leader.evaluate(() => app.abort())
    await expect.poll(() => server.requests.length).toBe(2)
    await wake()
    await untilInFlight(server, leader, 1, 1)
    server.answer()

    expect(await outcomesOf([next, last])).toEqual(Array(2).fill({ value: 'token #2' }))
  })

  test(`a waiter that was ${state} when the flight ended loads when it is back`, async ({
    server,
    openTabs,
  }) => {
    const [leader, waiter] = await openTabs(2)
    await startFlight(server, [leader, waiter])
    const wake = await suspend(waiter)
    await untilInFlight(server, leader, 1, 0)
    server.answer()
    await outcomesOf([leader])
    await wake()
    await untilInFlight(server, leader, 1, 0)
    server.answer()

    expect(await outcomesOf([waiter])).toEqual([{ value: 'token #2' }])
  })

  test(`a leader that is ${state} while it hands over frees the key`, async ({
    server,
    openTabs,
  }) => {
    const [leader, deaf] = await openTabs(2)
    await stopClock(leader)
    await delayMessages(deaf)
    await startFlight(server, [leader, deaf])
    server.answer()
    await outcomesOf([leader])
    const wake = await suspend(leader)
    await untilInFlight(server, deaf, 1, 0)
    await wake()
    server.answer()

    expect(await outcomesOf([leader, deaf])).toEqual([{ value: 'token #1' }, { value: 'token #2' }])
  })
}

test('a call that is aborted while its page is frozen does not join again', async ({
  server,
  openTabs,
}) => {
  const [leader, waiter] = await openTabs(2)
  await startFlight(server, [leader, waiter])
  const wake = await freeze(waiter)
  await waiter.evaluate(() => app.abort())
  await wake()
  await untilInFlight(server, waiter, 1, 0)
  server.answer()

  expect(await outcomesOf([leader, waiter])).toMatchObject([
    { value: 'token #1' },
    { error: { name: 'AbortError' } },
  ])
})

test('a page that asks as it is left holds nobody up', async ({ server, openTabs }) => {
  const [leader, leaver, waiter] = (await openTabs(3)) as Tabs
  await startFlight(server, [leader])
  await leaver.evaluate(() => addEventListener('pagehide', () => app.ask()))
  await goElsewhere(leaver)
  await ask(waiter)
  await untilInFlight(server, leader, 1, 1)
  await leader.evaluate(() => app.abort())
  await expect.poll(() => server.requests.length).toBe(2)
  server.answer()

  expect(await outcomesOf([waiter])).toEqual([{ value: 'token #2' }])
})

// Neither lets go of its lock when its page is left.
const unawareLeaders: Record<string, (tab: Page) => Promise<void>> = {
  'a worker': async (tab) => (await startWorker(tab)).evaluate(() => app.ask()),
  'the first release': (tab) => ask(tab, { isFirstRelease: true }),
}

for (const [name, askAsLeader] of Object.entries(unawareLeaders)) {
  test(`when ${name} leads and its page is left, exactly one waiter takes over`, async ({
    server,
    openTabs,
  }) => {
    const tabs = (await openTabs(3)) as Tabs
    const [leader, ...waiters] = tabs
    await startFlight(server, tabs, askAsLeader)
    await goElsewhere(leader)
    await expect.poll(() => server.requests.length).toBe(2)
    await untilInFlight(server, waiters[0], 1, 1)
    server.answer()

    expect(await outcomesOf(waiters)).toEqual(Array(2).fill({ value: 'token #2' }))
  })
}

test('a worker that is next in line when its page is left holds nobody up', async ({
  server,
  openTabs,
}) => {
  const [leader, leaver, waiter] = (await openTabs(3)) as Tabs
  await startFlight(server, [leader])
  await (await startWorker(leaver)).evaluate(() => app.ask())
  await untilInFlight(server, leader, 1, 1)
  await ask(waiter)
  await untilInFlight(server, leader, 1, 2)
  await goElsewhere(leaver)
  await leader.evaluate(() => app.abort())
  await expect.poll(() => server.requests.length).toBe(2)
  server.answer()

  expect(await outcomesOf([waiter])).toEqual([{ value: 'token #2' }])
})

test('a worker takes over from a cached leader', async ({ server, openTabs }) => {
  const [leader, other] = await openTabs(2)
  await startFlight(server, [leader])
  const worker = await startWorker(other)
  await worker.evaluate(() => app.ask())
  await untilInFlight(server, other, 1, 1)
  await goElsewhere(leader)
  await expect.poll(() => server.requests.length).toBe(2)
  server.answer()

  expect(await worker.evaluate(() => app.result())).toBe('token #2')
})
