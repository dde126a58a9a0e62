import { expect } from '@playwright/test'
import { expectShown, show, test } from './streamFixtures.js'

for (const source of ['EventSource', 'WebSocket', 'fetch']) {
  test(`over ${source}, a hundred components have one connection, which resumes, and which the last one closes`, async ({
    server,
    openTab,
  }) => {
    const tab = await openTab({ source, reconnect: { delay: 0 } })
    await show(tab, 100)
    await expectShown([tab], 'open', undefined)
    server.publish(2)
    await expect(tab.getByText('open [0,1]')).toHaveCount(100)
    expect(server.starts()).toEqual([0])

    server.connections[0].drop()
    await server.connections[0].closed
    await show(tab, 1)
    server.publish(1)
    await expectShown([tab], 'open', [0, 1, 2])
    await show(tab, 0)
    await server.connections[1].closed
    expect(server.starts()).toEqual([0, 2])
  })
}

// Over fetch, since so many messages of a socket or an event source would make the test slow.
test('100,000 chunks render only their readers, once a frame at most', async ({
  server,
  openTab,
}) => {
  const tab = await openTab({ source: 'fetch', fold: 'sum' })
  await show(tab, 10, 1000)
  await expect(tab.locator('i').last()).toHaveText('999')
  await expectShown([tab], 'open', undefined)
  const watch = await tab.evaluateHandle(() => lines.watchFrames())

  for (let first = 0; first < 100_000; first += 500) {
    server.connections[0].send(Array.from({ length: 500 }, (_, index) => first + index).join('\n'))
    // The page gets a turn between two bursts.
    await tab.evaluate(() => {})
  }
  await expectShown([tab], 'open', { length: 100_000, sum: 4_999_950_000 })

  await tab.evaluate(() => new Promise(requestAnimationFrame))
  const { frames, mostCommits } = await watch.jsonValue()
  const { readers, others } = await tab.evaluate(() => lines.commits)
  expect({ mostCommits, others }).toEqual({ mostCommits: 1, others: 0 })
  expect(readers).toBeLessThanOrEqual(frames)
})
