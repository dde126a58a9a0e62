import { createMutation } from 'redux-inflight'
import { createOutbox } from 'redux-inflight/outbox'
import { createStore, forbidLogs } from '../../redux/test/stores.js'
import { createStorage, never, openApp, tick, watch, withFakeTimers } from './app.js'
import {
  holdNext,
  inProduction,
  record,
  stepsOf,
  storageWith,
  storedIn,
  storeWith,
} from './helpers.js'

withFakeTimers()
const logged = forbidLogs()

describe('before start', () => {
  test('a call is stored and waits, and development warns after five seconds', async () => {
    const app = await openApp({ isStarted: false, name: 'drafts' })
    app.add('a')
    await tick(4999)
    expect([app.waiting(), app.backend.sent(), logged]).toEqual([['a'], [], []])
    await tick(1)
    expect(logged.splice(0)).toEqual([
      expect.stringContaining('The outbox "drafts" has writes, but was not started'),
    ])
  })

  test('production does not warn', async () => {
    inProduction()
    const app = await openApp({ isStarted: false })
    app.add('a')
    await tick(5000)
    expect([app.waiting(), logged]).toEqual([['a'], []])
  })

  test('a stored write can be discarded', async () => {
    const app = await openApp({
      isStarted: false,
      storage: storageWith([record('a'), record('b')]),
    })
    await app.dispatch(app.outbox.discard('a'))
    expect([storedIn(app).writes, app.backend.sent()]).toEqual([[record('b')], []])
  })

  test('resume and stop do nothing', async () => {
    const app = await openApp({ isStarted: false, storage: storageWith([record('a')]) })
    app.dispatch(app.outbox.stop())
    app.dispatch(app.outbox.resume())
    await tick()
    expect([app.waiting(), stepsOf(app)]).toEqual([[], []])
  })
})

test('starting again does not disturb an attempt', async () => {
  const app = await openApp()
  app.backend.hold()
  app.add('a')
  await tick()
  app.dispatch(app.outbox.start())
  await tick()
  expect(app.backend.attempts.map(({ signal }) => signal.aborted)).toEqual([false])
})

test('the outbox of a reloaded module takes over the writes of the old one', async () => {
  const old = createMutation('save', never)
  const app = storeWith([old])
  await app.start()
  app.dispatch(old('a'))
  await tick()
  const send = jest.fn()
  const mutations = [createMutation('save', send)]
  app.dispatch(createOutbox({ storage: app.storage, scope: () => 'ada', mutations }).start())
  await tick()
  expect(send.mock.calls).toEqual([['a', expect.anything()]])
})

test('a mutation that two outboxes list goes through the one that its store has started', async () => {
  const save = createMutation('save', never)
  const apps = ['first', 'second'].map((name) => storeWith([save], { name }))
  for (const app of apps) {
    await app.start()
    app.dispatch(save())
  }
  await tick()
  expect(apps.map((app) => app.state().waiting.length)).toEqual([1, 1])
})

describe('stopping', () => {
  test('cancels the callers, and says that the write stays', async () => {
    const app = await openApp({ isOnline: false })
    const call = watch(app.add('a'))
    await tick()
    app.dispatch(app.outbox.stop())
    await tick()
    expect(call.error).toMatchObject({
      name: 'AbortError',
      message: 'The outbox was stopped. The write stays stored',
    })
  })

  test('in the tick of a call stores the write, and does not show it', async () => {
    const app = await openApp()
    app.add('a')
    app.dispatch(app.outbox.stop())
    await tick()
    expect([storedIn(app).writes.length, stepsOf(app)]).toEqual([1, []])
  })

  test('during a read that then fails reports nothing, and leaves no timer', async () => {
    const storage = createStorage()
    const read = holdNext(storage, 'getItem')
    const app = await openApp({ storage })
    app.dispatch(app.outbox.stop())
    await read.fail(new Error('The database was closed'))
    expect([logged, jest.getTimerCount()]).toEqual([[], 0])
  })

  test('in reaction to one write’s pending action shows none of the others', async () => {
    const app = await openApp({
      isStarted: false,
      storage: storageWith([record('a'), record('b')]),
    })
    await app.load()
    const unsubscribe = app.store.subscribe(() => {
      if (!app.shown().length) return
      unsubscribe()
      app.dispatch(app.outbox.stop())
    })
    app.dispatch(app.outbox.start())
    await tick()
    expect([stepsOf(app), app.shown()]).toEqual([['pending', 'rejected'], []])
  })
})

describe('the user', () => {
  test('who leaves has their callers cancelled in the same action', async () => {
    const app = await openApp({ isOnline: false })
    const call = watch(app.add('a'))
    await tick()
    app.dispatch({ type: 'user', name: null })
    expect(app.state()).toMatchObject({ status: 'stopped', waiting: [] })
    await tick()
    expect(call.error.message).toBe('The user has changed. The write stays stored')
  })

  test('is asked for again before a write is sent, in case no action has told', async () => {
    let user = 'ada'
    const app = await openApp({ isOnline: false, scope: () => user })
    app.add('a')
    await tick()
    user = 'bob'
    await app.online.set(true)
    expect(app.backend.sent()).toEqual([])
  })

  test('who comes and goes during slow saves keeps every call, in order', async () => {
    const app = await openApp({ isOnline: false })
    const saves = [holdNext(app.storage, 'setItem'), holdNext(app.storage, 'setItem')]
    for (const text of 'ab') {
      app.add(text)
      await app.signIn(null)
      await app.signIn('ada')
    }
    await app.signIn(null)
    await saves[0].answer()
    await app.signIn('ada')
    app.add('c')
    await tick()
    await saves[1].answer()
    expect(storedIn(app).writes.map(({ arg }) => arg.text)).toEqual(['a', 'b', 'c'])
  })

  test.each([
    ['a call', (app) => app.add('a')],
    ['retry', (app) => app.dispatch(app.outbox.retry('a'))],
  ])('must be there for %s', async (_, act) => {
    await expect(act(await openApp({ user: null }))).rejects.toMatchObject({
      code: 'noUser',
      message: expect.stringMatching(/scope names no user.* such as 'guest'/),
    })
  })

  test('must be named by a string or a number', () => {
    const outbox = createOutbox({ storage: createStorage(), scope: () => true, mutations: [] })
    createStore().dispatch(outbox.start())
    expect(logged.splice(0).join()).toMatch('must be a string, a number, null or undefined')
  })
})
