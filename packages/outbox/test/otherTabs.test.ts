// How a write ends in the tabs that did not decide it.
import { forbidLogs } from '../../redux/test/stores.js'
import { httpError, tick, watch } from './app.js'
import { SETTLING_TIME, withBrowser } from './browser.js'
import { isStale, stepsOf, storedIn } from './helpers.js'

const browser = withBrowser()
const { open } = browser
forbidLogs()

const OFFLINE = { isOnline: false }
const discardFirst = (page) => (
  page.dispatch(page.outbox.discard(page.state().waiting[0].id)),
  tick(SETTLING_TIME)
)

describe('the callbacks of a write that does not succeed', () => {
  async function callInThirdTab(options) {
    const called = []
    const openAs = (name) =>
      open({
        ...options,
        addOptions: {
          onError: ({ status }) => called.push(`${name} onError ${status}`),
          onSettled: () => called.push(`${name} onSettled`),
        },
      })
    const [first, second, caller] = [await openAs('1st'), await openAs('2nd'), await openAs('3rd')]
    let refuse
    browser.backend.script.push(() => new Promise((_, reject) => (refuse = reject)))
    caller.add('a')
    await tick()
    return { called, first, second, caller, refuse: () => (refuse(httpError(422)), tick()) }
  }

  test('run in the tab that made the call, when it is refused', async () => {
    const { called, refuse } = await callInThirdTab()
    await refuse()
    expect(called).toEqual(['3rd onError 422', '3rd onSettled'])
  })

  test('run in the sender, when it is refused after that tab has stopped', async () => {
    const { called, caller, refuse } = await callInThirdTab()
    await caller.stop()
    await refuse()
    expect(called).toEqual(['1st onError 422', '1st onSettled'])
  })

  test('run in the tab that made the call, when another discards it', async () => {
    const { called, second } = await callInThirdTab(OFFLINE)
    await discardFirst(second)
    expect(called).toEqual(['3rd onSettled'])
  })

  test('run in the tab that discards it, when the caller’s has closed', async () => {
    const { called, second, caller } = await callInThirdTab(OFFLINE)
    await caller.close()
    await discardFirst(second)
    expect(called).toEqual(['2nd onSettled'])
  })
})

describe('a tab that only watches a write', () => {
  async function watching() {
    const [sender, page] = [await open(), await open()]
    await page.load()
    const outcome = () => ({ shown: page.shown(), isStale: isStale(page, page.getTodos) })
    return { sender, page, outcome }
  }

  test('keeps its data fresh when the write is answered', async () => {
    const { sender, outcome } = await watching()
    const held = browser.backend.hold()
    sender.add('a')
    await tick()
    held.reply()
    await tick()
    expect(outcome()).toEqual({ shown: ['a'], isStale: false })
  })

  test('removes the patch, and keeps its data fresh, when the write is refused', async () => {
    const { sender, page, outcome } = await watching()
    browser.backend.fail(httpError(422))
    sender.add('a')
    await tick()
    expect(page.state().failed).toMatchObject([{ reason: 'refused', error: { status: 422 } }])
    expect(storedIn(browser).writes).toMatchObject([{ error: { status: 422 } }])
    expect(outcome()).toEqual({ shown: [], isStale: false })
  })

  test('doubts its data when the write is discarded on its way', async () => {
    const { sender, page, outcome } = await watching()
    browser.backend.hold()
    sender.add('a')
    await tick()
    await discardFirst(sender)
    expect(page.store.actions.find(({ type }) => type === 'addTodo/rejected').meta.aborted).toBe(
      true,
    )
    expect(outcome()).toEqual({ shown: [], isStale: true })
  })

  test('doubts its data when the write is gone and it never hears why', async () => {
    const { sender, page, outcome } = await watching()
    const held = browser.backend.hold()
    sender.add('a')
    await tick()
    await page.tab.freeze()
    page.tab.isDeaf = true
    held.reply()
    await tick()
    await page.tab.resume()
    await tick(5000)
    expect(outcome()).toEqual({ shown: [], isStale: true })
  })
})

test('a tab that opens during an attempt doubts its data once that is answered', async () => {
  const sender = await open()
  const [held] = [browser.backend.hold(), browser.backend.hold()]
  for (const text of 'ab') sender.add(text)
  await tick()
  const page = await open({ isStarted: false })
  await page.load()
  page.dispatch(page.outbox.start())
  await tick(SETTLING_TIME)
  held.reply()
  await tick()
  expect([page.shown(), isStale(page, page.getTodos)]).toEqual([['a', 'b'], true])
})

test('a write that two tabs discard at once ends once in each', async () => {
  const pages = [await open(OFFLINE), await open(OFFLINE)]
  const call = watch(pages[0].add('a'))
  await tick()
  await Promise.all(pages.map(discardFirst))
  expect(call.error).toMatchObject({ name: 'AbortError' })
  for (const page of pages) expect(stepsOf(page)).toEqual(['pending', 'rejected'])
})

test('a refusal reaches a tab that has not read the write yet', async () => {
  const [sender, slow] = [await open(), await open()]
  let refuse
  browser.backend.script.push(() => new Promise((_, reject) => (refuse = reject)))
  slow.tab.isDeaf = true
  sender.add('a')
  await tick()
  slow.tab.isDeaf = false
  refuse(httpError(422))
  await tick()
  expect(stepsOf(slow)).toEqual(['pending', 'rejected'])
})

test('a caller gets its result though the browser will not list its locks', async () => {
  const onSuccess = jest.fn()
  await open()
  const page = await open({ addOptions: { onSuccess } })
  const held = browser.backend.hold()
  const call = watch(page.add('a'))
  await tick()
  jest.spyOn(navigator.locks, 'query').mockRejectedValueOnce(new Error('Not now'))
  held.reply()
  await tick()
  expect([call.value.text, onSuccess.mock.calls.length]).toEqual(['a', 1])
  expect(browser.backend.sent()).toEqual(['a'])
})

test('a tab shows the back-off of the sender, until the write is through', async () => {
  const [sender, page] = [await open(), await open()]
  browser.backend.fail(httpError(503))
  sender.add('a')
  await tick()
  expect(page.state()).toMatchObject({ status: 'retrying', error: { status: 503 } })
  page.dispatch(page.outbox.retry(page.state().waiting[0].id))
  await tick()
  expect(page.state()).toEqual({ status: 'idle', waiting: [], failed: [] })
})

test('a double click is one write if another tab discards an older one in between', async () => {
  const options = { ...OFFLINE, addOptions: { dedupe: true } }
  const [here, there] = [await open(options), await open(options)]
  for (const text of 'bc') there.add(text)
  await tick()
  here.add('a')
  await tick()
  await discardFirst(there)
  here.add('a')
  await tick()
  expect(here.waiting()).toEqual(['c', 'a'])
})
