import { once } from 'node:events'
import { mkdtemp, rm, writeFile } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { createApp } from './app.js'
import { readConfig } from './config.js'

let folder, file, load, server

const save = (greeting) => writeFile(file, JSON.stringify({ greeting }))

async function send(path = '/', method = 'GET') {
  const response = await fetch(`http://127.0.0.1:${server.address().port}${path}`, { method })
  return `${response.status} ${await response.text()}`
}

/** Sends five requests, and holds the load back until the server has all of them. */
function sendFive() {
  let missing = 5
  const arrived = new Promise((resolve) => server.on('request', () => --missing || resolve()))
  load.mockImplementationOnce(() => arrived.then(() => readConfig(file)))
  return Promise.all(Array.from({ length: 5 }, () => send()))
}

beforeEach(async () => {
  folder = await mkdtemp(join(tmpdir(), 'node-server-'))
  file = join(folder, 'config.json')
  await save('Hello')
  load = jest.fn(() => readConfig(file))
  server = createApp(load).listen(0, '127.0.0.1')
  await once(server, 'listening')
})

afterEach(async () => {
  server.close().closeAllConnections()
  await rm(folder, { recursive: true })
})

test('the first requests share one read of the config, and later ones need none', async () => {
  expect(load).not.toHaveBeenCalled()
  expect(await sendFive()).toEqual(Array(5).fill('200 Hello'))
  expect(await send()).toBe('200 Hello')
  expect(load).toHaveBeenCalledTimes(1)
})

test('a changed config takes effect on refresh', async () => {
  await send()
  await save('Welcome')
  expect(await send()).toBe('200 Hello')
  expect(await send('/refresh', 'POST')).toBe('200 Refreshed')
  expect(await send()).toBe('200 Welcome')
  expect(load).toHaveBeenCalledTimes(2)
})

test('a refresh during a slow read wins over that read', async () => {
  const slowRead = await new Promise((started) => {
    load.mockImplementationOnce(() => new Promise((finish) => started({ finish, early })))
    const early = send()
  })
  await save('Welcome')
  const refresh = send('/refresh', 'POST')
  await once(server, 'request')
  slowRead.finish({ greeting: 'Hello' })

  expect([await slowRead.early, await refresh]).toEqual(['200 Hello', '200 Refreshed'])
  expect(await send()).toBe('200 Welcome')
})

test('a broken config fails those who waited, and the server recovers once it is mended', async () => {
  jest.spyOn(console, 'error').mockImplementation(() => {})
  await save(42)
  expect(await sendFive()).toEqual(Array(5).fill('503 The config could not be loaded'))
  await save('Mended')
  expect(await sendFive()).toEqual(Array(5).fill('200 Mended'))
  expect(load).toHaveBeenCalledTimes(2)
})
