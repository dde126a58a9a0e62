import { expect } from '@playwright/test'
import { outcomesOf, startFlight, test } from './fixtures.js'

test('a result arrives with its types, and as it was when the loader returned', async ({
  server,
  openTabs,
}) => {
  const tabs = await openTabs(2)
  await startFlight(server, tabs, (leader) =>
    leader.evaluate(() => {
      app.ask({}, () => [
        [undefined, NaN, -0, 1n, new Date(5), /a/g],
        new Map([[1, new Set([2])]]),
        new Uint8Array([3]),
        new Blob(['four']),
      ])
      void app.result().then((list) => (list as unknown[]).fill('changed'))
    }),
  )
  server.answer()

  const received = await tabs[1].evaluate(async () => {
    type Result = [unknown[], Map<number, Set<number>>, Uint8Array, Blob]
    const [simple, map, bytes, blob] = (await app.result()) as Result
    return [simple, map.get(1)!.has(2), bytes.join(), await blob.text()]
  })
  expect(received).toEqual([[undefined, NaN, -0, 1n, new Date(5), /a/g], true, '3', 'four'])
})

test('a result that cannot be carried is the same clear error in every tab', async ({
  server,
  openTabs,
}) => {
  const tabs = await openTabs(2)
  const refused: [source: string, problem: string][] = [
    ['{ user: { greet() {} } }', 'result.user.greet is a function'],
    ['[new (class User {})()]', 'result.0 is an instance of User'],
    ['new (class Index extends Map {})()', 'result is an instance of Index'],
    ['Object.assign(new Date(), { zone: "UTC" })', 'result is an instance of Date'],
    ['{ user: new Proxy({}, {}) }', 'such as a Proxy, cannot be cloned'],
    ['((loop) => (loop.self = loop))({})', 'result.self is circular'],
    ['"x".repeat(4 * 2 ** 20 + 1)', 'past the limit of 4 MiB'],
    ['new Uint8Array(5 * 2 ** 20).subarray(0, 1)', 'past the limit of 4 MiB'],
  ]

  for (const [source, problem] of refused) {
    await startFlight(server, tabs, (leader) => leader.evaluate(`app.ask({}, () => (${source}))`))
    server.answer()

    const error = { name: 'TypeError', message: expect.stringContaining(problem) }
    expect(await outcomesOf(tabs)).toEqual([{ error }, { error }])
  }
  expect(server.requests).toHaveLength(refused.length)
})

test('a result of exactly the limit arrives whole', async ({ server, openTabs }) => {
  const tabs = await openTabs(2)
  await startFlight(server, tabs, (leader) =>
    leader.evaluate(() => app.ask({}, () => 'x'.repeat(4 * 2 ** 20))),
  )
  server.answer()

  expect(await tabs[1].evaluate(async () => ((await app.result()) as string).length)).toBe(
    4 * 2 ** 20,
  )
})

test('a thrown value that is no Error travels as it is, or is named as lost', async ({
  server,
  openTabs,
}) => {
  const tabs = await openTabs(2)
  const lost = 'token failed elsewhere, with an error that cannot be sent.'
  const thrown: [source: string, received: object][] = [
    ['{ reasons: ["expired"] }', { reasons: ['expired'] }],
    ['{ retry() {} }', { message: lost }],
    ['new Proxy({}, {})', { message: lost }],
  ]

  for (const [source, error] of thrown) {
    await startFlight(server, tabs, (leader) =>
      leader.evaluate(`app.ask({}, () => { throw ${source} })`),
    )
    server.answer()

    expect(await outcomesOf([tabs[1]])).toMatchObject([{ error }])
  }
})
