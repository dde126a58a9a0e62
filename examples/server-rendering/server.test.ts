import { once } from 'node:events'
import { forbidLogs } from '../../packages/redux/test/stores.js'
import { apiFor } from './accounts.js'
import { createApp } from './server.js'

jest.setTimeout(30_000)
forbidLogs()

let server

async function start(findApi) {
  server = createApp(findApi, '').listen(0, '127.0.0.1')
  await once(server, 'listening')
}

async function pageOf(user, signal) {
  const { port } = server.address()
  return (await fetch(`http://127.0.0.1:${port}/?user=${user}`, { signal })).text()
}

/** Starts a server whose loads the test settles by hand. `arrived` waits for `count` of them. */
async function startHeld(count) {
  const loads = []
  let onFull
  const arrived = new Promise((resolve) => (onFull = resolve))
  const hold = (user, data) => (signal) =>
    new Promise((resolve, reject) => {
      if (loads.push({ user, signal, reject, finish: () => resolve(data) }) === count) onFull()
    })
  await start((user) => ({
    fetchMe: hold(user, { name: `name-${user}` }),
    fetchNotes: hold(user, [`secret-${user}`]),
  }))
  const loadsOf = (user) => loads.filter((load) => load.user === user)
  return { loads, loadsOf, arrived }
}

const personalData = (page) => [...new Set(page.match(/(name|secret)-\w+/g))].sort()

afterEach(() => server.close().closeAllConnections())

test('thirty users who load the same keys at once each get their own data only', async () => {
  const users = Array.from({ length: 30 }, (_, index) => `u${index}`)
  const { loads, arrived } = await startHeld(users.length * 2)
  const pages = Promise.all(users.map((user) => pageOf(user)))
  await arrived
  // A stride that shares no factor with the count visits every load, far from the order of arrival.
  loads.forEach((_, index) => loads[(index * 37) % loads.length].finish())

  expect((await pages).map(personalData)).toEqual(
    users.map((user) => [`name-${user}`, `secret-${user}`]),
  )
  expect(loads).toHaveLength(users.length * 2)
})

test("a page does not wait for another user's load", async () => {
  const { loadsOf, arrived } = await startHeld(4)
  const [slow, fast] = [pageOf('slow'), pageOf('fast')]
  await arrived
  for (const load of loadsOf('fast')) load.finish()
  expect(await fast).toContain('<h1>name-fast has 1 note</h1>')
  for (const load of loadsOf('slow')) load.finish()
  expect(await slow).toContain('<h1>name-slow has 1 note</h1>')
})

test('a finished page leaves nothing for the next one', async () => {
  await start(apiFor)
  expect(await pageOf('ada')).toMatch(/Ada.*punched cards/s)
  expect(await pageOf('max')).not.toMatch(/Ada|punched cards/)
})

test("a visitor who leaves aborts their own loads, and nobody else's", async () => {
  const { loadsOf, arrived } = await startHeld(4)
  const leaving = new AbortController()
  const [gone, staying] = [pageOf('gone', leaving.signal), pageOf('staying')]
  await arrived
  const aborts = loadsOf('gone').map(({ signal }) => once(signal, 'abort'))
  leaving.abort()
  await expect(gone).rejects.toMatchObject({ name: 'AbortError' })
  await Promise.all(aborts)

  expect(loadsOf('staying').map(({ signal }) => signal.aborted)).toEqual([false, false])
  for (const load of loadsOf('staying')) load.finish()
  expect(personalData(await staying)).toEqual(['name-staying', 'secret-staying'])
})

test('a failed load still gives a page, and spoils no other', async () => {
  const { loadsOf, arrived } = await startHeld(4)
  const [unlucky, lucky] = [pageOf('unlucky'), pageOf('lucky')]
  await arrived
  loadsOf('unlucky')[0].reject(new Error('Database down'))
  for (const load of loadsOf('lucky')) load.finish()

  expect(await unlucky).toContain('Loading…')
  expect(await unlucky).not.toContain('"isFetching":true')
  expect(await lucky).toContain('Up to date')
  expect(await lucky).not.toContain('Database down')
})

test.each(['</script><b>', '</ScRiPt\n>', '<!--<script>', '\\u003c \\< $& \u2028 \0 \ud800'])(
  'a note of %j comes out of the state script unchanged',
  async (note) => {
    await start(() => ({ fetchMe: async () => ({ name: note }), fetchNotes: async () => [note] }))
    const page = await pageOf('any')
    const [, text] = /<script id="state"[^>]*>([^<]*)<\/script>/.exec(page)
    const notes = JSON.parse(text).inflight.entries.find(({ typePrefix }) => typePrefix === 'notes')
    expect(notes.state.data).toEqual([note])
    expect(page.match(/<script/gi)).toHaveLength(2)
  },
)
