import { dedupe } from 'redux-inflight/core'
import { acrossTabs } from 'redux-inflight/tabs'
import { aborted, manualLoader, watch } from '../../core/test/loads.js'
import { openTab, tick, withFakeBrowser } from './fakeBrowser.js'

withFakeBrowser()

const LOCK = String.raw`redux-inflight/1/["ada","\"id\""]`

/** Opens a tab that asks for `id`. */
async function ask({ id = 'id', scope = 'ada', loader = manualLoader(), ...quirks } = {}) {
  const tab = Object.assign(openTab(), quirks)
  const call = tab.run(() => dedupe(loader, { policies: [acrossTabs({ scope })] })(id))
  Object.assign(tab, { call, seen: watch(call), loads: loader.loads })
  await tick()
  return tab
}

const answer = (tab, value) => (tab.loads.at(-1).resolve(value), tick())
const loadCounts = (...tabs) => tabs.map(({ loads }) => loads.length)

function expectNothingLeft(...tabs) {
  expect(tabs.flatMap((tab) => tab.holdings())).toEqual([])
  expect(jest.getTimerCount()).toBe(0)
}

test('one tab loads, and all get the result', async () => {
  const tabs = [await ask(), await ask(), await ask()]
  expect(tabs[0].locks()).toEqual([LOCK])
  await answer(tabs[0], { name: 'Ada' })

  expect(loadCounts(...tabs)).toEqual([1, 0, 0])
  for (const { seen } of tabs) expect(seen.value).toEqual({ name: 'Ada' })
  expectNothingLeft(...tabs)
})

test('all get the failure', async () => {
  const [leader, waiter] = [await ask(), await ask()]
  const error = Object.assign(new Error('down'), { status: 503 })
  leader.loads[0].reject(error)
  await tick()

  expect(leader.seen.error).toBe(error)
  expect(waiter.seen.error).toMatchObject({ message: 'down', status: 503 })
  expectNothingLeft(leader, waiter)
})

test.each([{ id: 'other' }, { scope: 'bob' }])('a tab with %j shares nothing', async (other) => {
  const [leader, stranger, itsWaiter] = [await ask(), await ask(other), await ask(other)]
  await answer(leader, 'mine')

  expect(loadCounts(leader, stranger, itsWaiter)).toEqual([1, 1, 0])
  expect([stranger.seen.status, itsWaiter.seen.status]).toEqual(['pending', 'pending'])
  expect(leader.holdings()).toEqual([])
})

test.each([
  ['closes', (tab) => tab.close()],
  ['cancels', (tab) => (tab.call.abort(), tick())],
  ['is frozen', (tab) => tab.freeze()],
  ['enters the back/forward cache', (tab) => tab.hide()],
])('when the leader %s, exactly one other takes over', async (_, leave) => {
  const [leader, second, third] = [await ask(), await ask(), await ask()]
  await leave(leader)
  expect(loadCounts(second, third)).toEqual([1, 0])

  await answer(second, 'done')
  expect([second.seen.value, third.seen.value]).toEqual(['done', 'done'])
  expectNothingLeft(second, third)
})

test('a leader that cancels aborts its load', async () => {
  const leader = await ask()
  leader.call.abort()
  await tick()

  expect(leader.loads[0].context.signal.reason).toEqual(aborted)
  expectNothingLeft(leader)
})

test('a waiter that cancels never loads, and holds nobody up', async () => {
  const [leader, waiter] = [await ask(), await ask()]
  waiter.call.abort()
  await tick()
  await answer(leader, 'done')

  expect([waiter.seen.error, waiter.loads]).toEqual([aborted, []])
  expectNothingLeft(leader, waiter)
})

test('a page that is hidden for good keeps loading until the browser ends it', async () => {
  const [leader, waiter] = [await ask(), await ask()]
  await leader.hide(false)
  expect([leader.loads[0].context.signal.aborted, waiter.loads]).toEqual([false, []])
})

test('a waiter knocks on the lock each second, and stops once it leads', async () => {
  const [leader, waiter] = [await ask(), await ask()]
  const knocks = () => waiter.lockRequests.filter((name) => name === LOCK).length - 1
  await tick(3000)
  expect(knocks()).toBe(3)
  expect(waiter.locks().filter((name) => name === LOCK)).toHaveLength(1)

  await leader.close()
  await tick(3000)
  expect(knocks()).toBe(3)
})

describe('handing over', () => {
  test('the leader keeps the lock until a slow message has reached every waiter', async () => {
    const [leader, quick, slow] = [await ask(), await ask(), await ask({ messageDelay: 300 })]
    await answer(leader, 'done')
    expect([leader.seen.value, quick.seen.value, leader.locks()]).toEqual([
      'done',
      'done',
      expect.arrayContaining([LOCK]),
    ])

    await tick(300)
    expect([slow.seen.value, slow.loads]).toEqual(['done', []])
    expectNothingLeft(leader, quick, slow)
  })

  test('a waiter that never hears takes over after five seconds', async () => {
    const [leader, deaf] = [await ask(), await ask({ isDeaf: true })]
    await answer(leader, 'done')
    await tick(4999)
    expect(deaf.loads).toHaveLength(0)
    await tick(1)
    expect([deaf.loads.length, leader.holdings()]).toEqual([1, []])
  })

  test('a waiter whose channel connects late is sent the outcome again', async () => {
    const leader = await ask({ messageDelay: 10 })
    const late = await ask({ isDeaf: true })
    await answer(leader, 'done')
    late.isDeaf = false
    await tick(10)
    expect([late.seen.value, late.loads]).toEqual(['done', []])
  })

  test('a tab that asks after the end loads anew, though it overhears the outcome', async () => {
    const leader = await ask({ messageDelay: 10 })
    const waiter = await ask({ isDeaf: true })
    await answer(leader, 'old')
    const next = await ask()
    waiter.isDeaf = false
    await tick(10)
    await answer(next, 'new')
    expect([waiter.seen.value, next.seen.value]).toEqual(['old', 'new'])
  })

  test('a tab that asks after the end does not make the leader send again', async () => {
    const [leader, waiter] = [await ask(), await ask({ isDeaf: true })]
    await answer(leader, 'old')
    waiter.isDeaf = false
    await ask()
    expect(waiter.seen.status).toBe('pending')
  })

  test('a leader that may not ask who waits keeps its result, and a waiter loads', async () => {
    const [leader, waiter] = [await ask(), await ask()]
    jest.spyOn(navigator.locks, 'query').mockRejectedValue(new Error('The page is going away'))
    await answer(leader, 'done')
    expect([leader.seen.value, waiter.loads.length]).toEqual(['done', 1])
  })

  test('waiters get the result as it was, whatever the leader’s caller does to it', async () => {
    const leader = await ask({ messageDelay: 10 })
    const late = await ask({ isDeaf: true })
    await answer(leader, { count: 1 })
    leader.seen.value.count++
    late.isDeaf = false
    await tick(10)
    expect(late.seen.value).toEqual({ count: 1 })
  })
})

describe.each([
  ['frozen', 'freeze', 'resume'],
  ['cached', 'hide', 'show'],
])('a page that is %s', (_, suspend, resume) => {
  /** A loader that fails with an error of its own when it is aborted. */
  function abortable() {
    const load = manualLoader()
    const loader = (arg, context) => {
      const loading = load(arg, context)
      const { reject } = load.loads.at(-1)
      context.signal.addEventListener('abort', () => reject(new Error('socket closed')))
      return loading
    }
    return Object.assign(loader, { loads: load.loads })
  }

  test('aborts its load, and waits for its successor when it runs again', async () => {
    const [leader, waiter] = [await ask({ loader: abortable() }), await ask()]
    await leader[suspend]()
    expect(leader.loads[0].context.signal.reason).toMatchObject({
      name: 'AbortError',
      message: 'The page was suspended',
    })
    expect([leader.seen.status, leader.locks()]).toEqual(['pending', []])

    await leader[resume]()
    await answer(waiter, 'done')
    expect([leader.seen.value, leader.loads.length]).toEqual(['done', 1])
    expectNothingLeft(leader, waiter)
  })

  test('can be cancelled before it runs again', async () => {
    const leader = await ask({ loader: abortable() })
    await leader[suspend]()
    leader.call.abort()
    await tick()
    expectNothingLeft(leader)
  })

  test('keeps a result that comes all the same, and sends it to nobody', async () => {
    const [leader, second, third] = [await ask(), await ask(), await ask()]
    await leader[suspend]()
    await answer(leader, 'late')
    expect([leader.seen.value, second.seen.status, third.seen.status]).toEqual([
      'late',
      'pending',
      'pending',
    ])
  })

  test('loses its place in line, and queues again when it runs', async () => {
    const [leader, waiter] = [await ask(), await ask()]
    await waiter[suspend]()
    expect(waiter.locks()).toEqual([])
    await answer(leader, 'missed')
    expect([waiter.seen.status, waiter.loads]).toEqual(['pending', []])

    await waiter[resume]()
    await waiter[resume]()
    await answer(waiter, 'own')
    expect([waiter.seen.value, waiter.loads.length]).toEqual(['own', 1])
    expectNothingLeft(leader, waiter)
  })

  test('does not lead if the lock was on its way to it', async () => {
    const [leader, waiter] = [await ask(), await ask()]
    await Promise.all([leader.close(), waiter[suspend]()])
    expect([waiter.loads, waiter.locks()]).toEqual([[], []])
  })

  test('does not queue twice for being told twice that it runs', async () => {
    const [leader, waiter] = [await ask(), await ask()]
    await waiter[suspend]()
    await waiter[resume]()
    await waiter[resume]()
    expect(waiter.locks().filter((name) => name === LOCK)).toHaveLength(1)
    await answer(leader, 'done')
    expectNothingLeft(leader, waiter)
  })
})

test('a frame that may not use locks loads by itself', async () => {
  jest.spyOn(navigator.locks, 'request').mockRejectedValue(new DOMException('', 'SecurityError'))
  const frame = await ask()
  await answer(frame, 'local')
  expect(frame.seen.value).toBe('local')
  expectNothingLeft(frame)
})

describe('a result', () => {
  test.each([
    ['a RegExp', () => /a/g],
    ['a Blob', () => new Blob(['a'])],
    ['a File', () => new File(['a'], 'a.txt')],
  ])('may be %s', async (_, create) => {
    const [leader, result] = [await ask(), create()]
    await answer(leader, result)
    expect(leader.seen.value).toBe(result)
  })

  test.each([
    ['RegExp', () => Object.assign(/a/g, { lastIndex: 1 })],
    ['Date', () => Object.assign(new Date(0), { zone: 'UTC' })],
    ['Tags', () => new (class Tags extends Set {})()],
    ['WeakMap', () => new WeakMap()],
  ])('may not be a %s that a clone would alter', async (name, create) => {
    const leader = await ask()
    await answer(leader, create())
    expect(leader.seen.error.message).toContain(`result is an instance of ${name}.`)
  })

  test('that cannot be cloned fails with the reason and the remedy', async () => {
    const leader = await ask()
    await answer(leader, new Proxy({}, {}))
    expect(leader.seen.error).toMatchObject({
      message: expect.stringMatching(/^Cannot share the result of "id" as a message.*plain data/),
      cause: { name: 'DataCloneError' },
    })
  })
})
