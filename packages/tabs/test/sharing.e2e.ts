import { expect } from '@playwright/test'
import { ask, outcomesOf, startFlight, test, untilInFlight } from './fixtures.js'

test('five tabs cause one request, and nothing is kept for the next five', async ({
  server,
  openTabs,
}) => {
  const tabs = await openTabs(5)

  for (const round of [1, 2]) {
    await Promise.all(tabs.map((tab) => ask(tab)))
    await untilInFlight(server, tabs[0], 1, 4)
    server.answer()

    expect(await outcomesOf(tabs)).toEqual(Array(5).fill({ value: `token #${round}` }))
    expect(server.requests).toHaveLength(round)
  }
})

test('a failure reaches every tab, and the next call loads again', async ({ server, openTabs }) => {
  const tabs = await openTabs(3)
  await startFlight(server, tabs)
  server.answer(401)

  const [own, ...copies] = await outcomesOf(tabs)
  const error = { name: 'RangeError', message: 'Refused', code: 'E_REFUSED' }
  expect(own).toMatchObject({ error })
  expect(copies).toEqual(Array(2).fill({ error: { ...error, status: 401 } }))

  await startFlight(server, [tabs[1]])
  server.answer()
  expect(await outcomesOf([tabs[1]])).toEqual([{ value: 'token #2' }])
})

test('different scopes never share, whatever characters they contain', async ({
  server,
  openTabs,
}) => {
  const tabs = await openTabs(2)
  const lookalikes = [
    [
      { scope: 'ada', key: 'k' },
      { scope: 'bob', key: 'k' },
    ],
    [
      { scope: 'a/b', key: 'c' },
      { scope: 'a', key: 'b/c' },
    ],
    [
      { scope: 'a","b', key: 'c' },
      { scope: 'a', key: 'b","c' },
    ],
    [
      { scope: 'a', key: 'b' },
      { scope: 'a', key: 'b"]/c' },
    ],
    [
      { scope: '-\0a', key: '' },
      { scope: '-\0b', key: '' },
    ],
    [
      { scope: '\ud800', key: 'k' },
      { scope: '\ud801', key: 'k' },
    ],
    [
      { scope: '\u00e9', key: 'k' },
      { scope: 'e\u0301', key: 'k' },
    ],
  ]

  for (const pair of lookalikes) {
    await Promise.all(tabs.map((tab, index) => ask(tab, pair[index])))
    await untilInFlight(server, tabs[0], 2, 0)
    server.answer()

    const [first, second] = await outcomesOf(tabs)
    expect(first!.value).not.toBe(second!.value)
  }
})

test('a paged request shares each page with the tabs that want that page', async ({
  server,
  openTabs,
}) => {
  const tabs = await openTabs(3)
  const [ahead, ...behind] = tabs
  const feeds = await Promise.all(
    tabs.map((tab) =>
      tab.evaluateHandle(() =>
        app.createPagedRequest(
          'feed',
          async (_: void, { cursor }) => ({
            text: await app.fetchText(`${cursor}`),
            next: cursor + 1,
          }),
          {
            firstPage: 1,
            nextPage: (page) => page.next,
            policies: [app.acrossTabs({ scope: 'ada' })],
          },
        ),
      ),
    ),
  )
  const loadFirst = (index: number) =>
    feeds[index]!.evaluate((feed) => app.track(app.store.dispatch(feed())))
  await loadFirst(0)
  await untilInFlight(server, ahead, 1, 0)
  server.answer()
  await outcomesOf([ahead])

  await feeds[0]!.evaluate((feed) => app.track(app.store.dispatch(feed.loadNext())))
  await untilInFlight(server, ahead, 1, 0)
  await Promise.all([loadFirst(1), loadFirst(2)])
  await untilInFlight(server, ahead, 2, 1)
  server.answer()

  expect(await outcomesOf([ahead])).toMatchObject([
    { value: { pages: [{ text: '1 #1' }, { text: '2 #2' }] } },
  ])
  expect(await outcomesOf(behind)).toMatchObject(
    Array(2).fill({ value: { pages: [{ text: '1 #3' }] } }),
  )
})

test('a worker shares with a tab', async ({ server, openTabs }) => {
  const [tab] = await openTabs(1)
  await startFlight(server, [tab])
  const started = tab.waitForEvent('worker')
  await tab.evaluate(() => void Object.assign(window, { worker: new Worker('/tab.js') }))
  const worker = await started
  await expect.poll(() => worker.evaluate(() => typeof app)).toBe('object')

  await worker.evaluate(() => app.ask())
  await untilInFlight(server, tab, 1, 1)
  server.answer()

  expect(await worker.evaluate(() => app.result())).toBe('token #1')
})

test('a sandboxed frame, which may not take locks, loads for itself', async ({ openTabs }) => {
  const [tab] = await openTabs(1)
  await tab.setContent('<iframe sandbox="allow-scripts" src="/"></iframe>')

  const result = await tab
    .frames()[1]!
    .evaluate(async () => [
      await navigator.locks.query().catch((error: Error) => error.name),
      await app.dedupe(() => 'local', { policies: [app.acrossTabs({ scope: 'ada' })] })(),
    ])

  expect(result).toEqual(['SecurityError', 'local'])
})
