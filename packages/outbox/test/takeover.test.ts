import { forbidLogs } from '../../redux/test/stores.js'
import { httpError, tick, watch } from './app.js'
import { SETTLING_TIME, withBrowser } from './browser.js'
import { holdNext, storedIn } from './helpers.js'

const browser = withBrowser()
const { open } = browser
const logged = forbidLogs()

const OFFLINE = { isOnline: false }
const storedTexts = () => storedIn(browser).writes.map(({ arg }) => arg.text)
const ONLY_ITS_SESSION = [expect.stringContaining('session')]

test.each([
  ['closes', (page) => page.close()],
  ['stops', (page) => page.stop()],
  ['logs out', (page) => page.signIn(null)],
  ['freezes', (page) => page.tab.freeze()],
  ['enters the back/forward cache', (page) => page.tab.hide()],
])('another tab repeats the attempt of a sender that %s', async (_, leave) => {
  const [sender, other] = [await open(), await open()]
  browser.backend.hold()
  sender.add('a')
  await tick()
  await leave(sender)
  await tick(SETTLING_TIME)
  const [first, second] = browser.backend.attempts
  expect([first.signal.aborted, other.sentHere, second.key]).toEqual([true, ['a'], first.key])
})

test('another tab takes over from a sender that goes offline', async () => {
  const [sender, other] = [await open(), await open()]
  browser.backend.fail(httpError(503))
  const call = watch(sender.add('a'))
  await tick()
  await sender.online.set(false)
  expect([other.sentHere, call.value.id]).toEqual([['a'], 1])
})

test('while the browser refuses the sender’s lock, it is asked for once a second', async () => {
  const page = await open(OFFLINE)
  page.add('a')
  await tick()
  const refuse = () => Promise.reject(new DOMException('Not now', 'SecurityError'))
  jest.spyOn(navigator.locks, 'request').mockImplementationOnce(refuse)
  await page.online.set(true)
  await tick(999)
  expect(page.sentHere).toEqual([])
  await tick(1)
  expect(page.sentHere).toEqual(['a'])
})

test('a browser that refuses all locks blocks the outbox', async () => {
  jest.spyOn(navigator.locks, 'request').mockRejectedValue(new Error('Locks are not allowed'))
  const page = await open()
  expect(page.state()).toMatchObject({ status: 'blocked', error: { code: 'storage' } })
  expect(logged.splice(0).join()).toMatch('Locks are not allowed')
})

describe('a frozen page', () => {
  test('keeps no lock that others wait for, and takes none', async () => {
    const page = await open()
    await page.tab.freeze()
    page.add('a')
    await tick(2000)
    expect([page.tab.locks(), browser.storage.items.size]).toEqual([ONLY_ITS_SESSION, 0])
  })

  test('sends again when it is back, and has no more listeners than before', async () => {
    const page = await open()
    const listeners = page.tab.listeners.size
    await page.tab.hide()
    page.add('a')
    await page.tab.freeze()
    await page.tab.resume()
    await page.tab.show()
    await tick(1000)
    expect([page.sentHere, page.tab.listeners.size]).toEqual([['a'], listeners])
  })

  test('still gets the result of its call', async () => {
    const [page] = [await open(), await open()]
    browser.backend.hold()
    const call = watch(page.add('a'))
    await tick()
    await page.tab.freeze()
    await tick(SETTLING_TIME)
    await page.tab.resume()
    expect(call.value).toMatchObject({ text: 'a' })
  })

  test('catches up with the queue when it is back', async () => {
    const [page, other] = [await open(OFFLINE), await open(OFFLINE)]
    await page.tab.freeze()
    page.tab.isDeaf = true
    other.add('a')
    await tick(SETTLING_TIME)
    await page.tab.resume()
    expect(page.waiting()).toEqual(['a'])
  })
})

describe('a page that freezes', () => {
  test('during a read holds nobody up, and stores its call afterwards', async () => {
    const [page, other] = [await open(OFFLINE), await open(OFFLINE)]
    const read = holdNext(page.storage, 'getItem')
    page.add('a')
    await tick()
    await page.tab.freeze()
    other.add('b')
    await tick(SETTLING_TIME)
    await read.answer()
    expect([storedTexts(), page.tab.locks()]).toEqual([['b'], ONLY_ITS_SESSION])
    await page.tab.resume()
    expect(storedTexts()).toEqual(['b', 'a'])
  })

  test('during a read does not go on with what it had read before', async () => {
    const [page, other] = [await open(OFFLINE), await open(OFFLINE)]
    const read = holdNext(page.storage, 'getItem')
    other.add('a')
    await tick()
    await page.tab.freeze()
    await read.answer()
    expect(page.waiting()).toEqual([])
    await page.tab.resume()
    expect(page.waiting()).toEqual(['a'])
  })

  test('during a save that lands has its call accepted, and keeps no lock for it', async () => {
    const page = await open(OFFLINE)
    const save = holdNext(page.storage, 'setItem')
    page.add('a')
    await tick()
    await page.tab.freeze()
    const requests = page.tab.lockRequests.length
    await save.answer()
    expect([page.waiting(), page.tab.lockRequests.length]).toEqual([['a'], requests])
  })

  test('during a save that lands and then throws stores its call once', async () => {
    const page = await open(OFFLINE)
    const save = holdNext(page.storage, 'setItem')
    const call = watch(page.add('a'))
    await tick()
    await page.tab.freeze()
    save.apply()
    await save.fail(new Error('The connection was closed'))
    await page.tab.resume()
    await tick(SETTLING_TIME)
    expect([storedTexts(), call]).toEqual([['a'], {}])
  })

  test('while it stores a burst of calls one by one stores the rest afterwards', async () => {
    const page = await open(OFFLINE)
    const [together, alone] = [holdNext(page.storage, 'setItem'), holdNext(page.storage, 'setItem')]
    page.add('a')
    page.add('b')
    await tick()
    await together.fail(new Error('Too much at once'))
    await page.tab.freeze()
    await alone.answer()
    expect(storedTexts()).toEqual(['a'])
    await page.tab.resume()
    await tick(SETTLING_TIME)
    expect(storedTexts()).toEqual(['a', 'b'])
  })
})
