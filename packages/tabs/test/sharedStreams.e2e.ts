import { expect } from '@playwright/test'
import { expectShown, show, test as base } from './streamFixtures.js'

const countWaiters = (tab) =>
  tab.evaluate(async () => (await navigator.locks.query()).pending.length)

const test = base.extend({
  /** Opens tabs that show the lines 0 and 1. The first is connected, and the others wait in order. */
  share: ({ server, openTab }, provide) =>
    provide(async (count, options) => {
      server.publish(2)
      const opening = Array.from({ length: count }, () => openTab({ isShared: true, ...options }))
      const tabs = await Promise.all(opening)
      for (const [index, tab] of tabs.entries()) {
        await show(tab, 1)
        await expectShown([tab], 'open', [0, 1])
        await expect.poll(() => countWaiters(tab)).toBe(index)
      }
      return tabs
    }),
})

const goElsewhere = (tab) => tab.goto(`${tab.url()}elsewhere`)

/** Also proves that the page had been in the back/forward cache. */
async function goBack(tab) {
  await tab.evaluate(() => history.back())
  await expect.poll(() => tab.evaluate(() => lines.wasRestored).catch(() => false)).toBe(true)
}

const deafen = (tab) => tab.evaluate(() => (lines.isDeaf = true))
const invalidate = (tab) => tab.evaluate(() => lines.invalidate())

for (const source of ['EventSource', 'WebSocket', 'fetch']) {
  test(`over ${source}, five tabs share a connection that moves on with no gap or repeat`, async ({
    server,
    share,
  }) => {
    const tabs = await share(5, { source })
    expect(server.starts()).toEqual([0])

    const flow = setInterval(() => server.publish(1), 5)
    try {
      for (const leave of [(tab) => tab.close(), goElsewhere, (tab) => show(tab, 0)]) {
        const { length } = server.connections
        await leave(tabs.shift())
        await server.connection(length)
        await server.connections[length - 1].closed
      }
    } finally {
      clearInterval(flow)
    }
    await expectShown(tabs, 'open', server.log)
    expect(server.starts().map((start) => start >= 2)).toEqual([false, true, true, true])

    server.publish(1)
    server.connections[3].end()
    await expectShown(tabs, 'closed', server.log)
    for (const tab of tabs) expect(await tab.evaluate(() => lines.result())).toEqual(server.log)
    expect(server.connections).toHaveLength(4)
  })
}

test('a leader and a follower stay in the back/forward cache, and catch up when they are back', async ({
  server,
  share,
}) => {
  const tabs = await share(3, { source: 'EventSource' })
  await goElsewhere(tabs[2])
  await goElsewhere(tabs[0])
  await server.connection(1)
  server.publish(1)
  await expectShown([tabs[1]], 'open', [0, 1, 2])
  await goBack(tabs[0])
  await goBack(tabs[2])
  await expectShown(tabs, 'open', [0, 1, 2])
  server.publish(1)
  await expectShown(tabs, 'open', [0, 1, 2, 3])
  expect([server.starts(), server.open().length]).toEqual([[0, 2], 1])
})

test('a reconnect shows in every tab, and so does the failure that ends the stream', async ({
  server,
  share,
}) => {
  const tabs = await share(2, { reconnect: { delay: 600_000, attempts: 2 } })
  const endWait = () => tabs[0].evaluate(() => dispatchEvent(new Event('online')))
  server.connections[0].drop()
  await expectShown(tabs, 'reconnecting', [0, 1])
  await endWait()
  await expectShown(tabs, 'open', [0, 1])
  expect(server.starts()).toEqual([0, 2])

  server.close()
  await expectShown(tabs, 'reconnecting', [0, 1])
  await endWait()
  for (const tab of tabs) await expect(tab.locator('p')).toContainText('closed with code 1006')
})

test('an invalidation in any tab starts the stream over for all', async ({ server, share }) => {
  const tabs = await share(3)
  for (const [index, tab] of [tabs[2], tabs[0]].entries()) {
    server.log[0] = 10 + index
    await invalidate(tab)
    await expectShown(tabs, 'open', [10 + index, 1])
  }
  expect([server.starts(), server.open().length]).toEqual([[0, 0, 0], 1])
})

for (const [fate, meet] of Object.entries({
  'closes, and the same tab takes over': (tabs) => tabs.shift().close(),
  'closes, and another tab takes over': (tabs) => tabs.shift().close(),
  'comes to the end of the stream': (_, server) => server.connections[0].end(),
})) {
  test(`an invalidation is not lost when the leader, before it hears of it, ${fate}`, async ({
    server,
    share,
  }) => {
    const tabs = await share(fate.includes('another') ? 3 : 2)
    await deafen(tabs[0])
    server.log[0] = 10
    await invalidate(tabs.at(-1))
    await meet(tabs, server)
    await expectShown([tabs.at(-1)], 'open', [10, 1])
  })
}

test("a logout takes one tab out, and leaves the others their user's stream", async ({
  server,
  share,
}) => {
  const [leader, stayer, follower] = await share(3)
  const connected = () => server.open().map(({ query }) => `${query.user} from ${query.from}`)
  server.log[0] = 10
  await follower.evaluate(() => lines.logInAs('bob'))
  await expectShown([follower], 'open', [10, 1])
  expect(connected()).toEqual(['ada from 0', 'bob from 0'])

  await leader.evaluate(() => lines.logInAs('bob'))
  await expect.poll(connected).toEqual(['bob from 0', 'ada from 2'])
  server.publish(1)
  await expectShown([leader, follower], 'open', [10, 1, 2])
  await expectShown([stayer], 'open', [0, 1, 2])
})

test('a follower whose reduce throws gives up its place in line', async ({
  server,
  share,
  openTab,
}) => {
  const [leader] = await share(1)
  const follower = await openTab({ isShared: true, refusedLine: 2 })
  await show(follower, 1)
  await expectShown([follower], 'open', [0, 1])
  server.publish(1)
  await expect(follower.locator('p')).toHaveText('Cannot fold 2')
  await expect.poll(() => countWaiters(leader)).toBe(0)
})
