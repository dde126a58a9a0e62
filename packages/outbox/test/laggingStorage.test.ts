// Each process of a browser has its own copy of localStorage, which a save may reach late.
import { forbidLogs } from '../../redux/test/stores.js'
import { tick } from './app.js'
import { SETTLING_TIME, withBrowser } from './browser.js'
import { storedIn } from './helpers.js'

const browser = withBrowser()
forbidLogs()

const open = () => browser.open({ isOnline: false })
const storedTexts = () => storedIn(browser).writes.map(({ arg }) => arg.text)
const revisionsHeldBy = ({ tab }) =>
  tab.locks().flatMap((name) => name.match(/(?<= revision ).+/) ?? [])

async function add(page, text) {
  const call = page.add(text)
  await tick()
  return page.outbox.idOf(call)
}

test('a tab whose copy is up to date stores its call at once', async () => {
  const [first, second] = [await open(), await open()]
  await add(first, 'a')
  await add(second, 'b')
  expect(storedTexts()).toEqual(['a', 'b'])
})

test('a tab whose copy is behind waits for the last save, and overwrites nothing', async () => {
  const [first, behind] = [await open(), await open()]
  behind.storage.lag()
  await add(first, 'a')
  await add(behind, 'b')
  await tick(200)
  expect(storedTexts()).toEqual(['a'])
  behind.storage.catchUp()
  await tick(50)
  expect(storedTexts()).toEqual(['a', 'b'])
})

test('a tab that has saved before waits for a later save too', async () => {
  const [first, behind] = [await open(), await open()]
  await add(behind, 'a')
  behind.storage.lag()
  await add(first, 'b')
  await add(behind, 'c')
  behind.storage.catchUp()
  await tick(10)
  expect(storedTexts()).toEqual(['a', 'b', 'c'])
})

test('a save that empties the queue is waited for like any other', async () => {
  const [first, behind] = [await open(), await open()]
  const id = await add(first, 'a')
  behind.storage.lag()
  first.dispatch(first.outbox.discard(id))
  await add(behind, 'b')
  behind.storage.catchUp()
  await tick(10)
  expect(storedTexts()).toEqual(['b'])
})

test('the save of a tab that has closed gets 100 ms to arrive', async () => {
  const [first, behind] = [await open(), await open()]
  behind.storage.lag()
  behind.tab.isDeaf = true
  await add(first, 'a')
  await first.close()
  await add(behind, 'b')
  await tick(SETTLING_TIME - 1)
  behind.storage.catchUp()
  await tick(1)
  expect(storedTexts()).toEqual(['a', 'b'])
})

test('the last tab to save holds a lock that is named for the revision', async () => {
  const pages = [await open(), await open()]
  await add(pages[0], 'a')
  await add(pages[0], 'b')
  expect(pages.map(revisionsHeldBy)).toEqual([['2'], []])
  await add(pages[1], 'c')
  expect([pages.map(revisionsHeldBy), storedIn(browser).revision]).toEqual([[[], ['3']], 3])
})

test('another user’s saves are not waited for', async () => {
  const [ada, bob] = [await open(), await browser.open({ isOnline: false, user: 'bob' })]
  await add(ada, 'a')
  await add(bob, 'b')
  expect([bob.waiting(), revisionsHeldBy(ada)]).toEqual([['b'], ['1']])
})

describe('after the storage is cleared', () => {
  test('the tab that saved last goes on at once', async () => {
    const page = await open()
    await add(page, 'a')
    await add(page, 'b')
    browser.storage.items.clear()
    await add(page, 'c')
    expect([storedTexts(), revisionsHeldBy(page)]).toEqual([['c'], ['1']])
  })

  test('another tab goes on after three seconds', async () => {
    const [first, second] = [await open(), await open()]
    await add(first, 'a')
    await add(first, 'b')
    browser.storage.items.clear()
    second.add('c')
    await tick(2950)
    expect(browser.storage.items.size).toBe(0)
    await tick(100)
    expect([storedTexts(), [first, second].map(revisionsHeldBy)]).toEqual([['c'], [[], ['1']]])
  })
})
