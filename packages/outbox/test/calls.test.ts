import { cancelRequests, createMutation, createRequest, resetRequests } from 'redux-inflight'
import { createOutbox } from 'redux-inflight/outbox'
import { forbidLogs } from '../../redux/test/stores.js'
import { createStorage, httpError, never, openApp, tick, watch, withFakeTimers } from './app.js'
import { inProduction, offlineWith, record, storageWith, storeWith } from './helpers.js'

withFakeTimers()
const logged = forbidLogs()

describe('an equal call', () => {
  const options = { addOptions: { dedupe: true } }
  const repeat = async (app) => (app.add('a'), await tick(), app.waiting())

  test.each([
    [999, ['a']],
    [1000, ['a', 'a']],
  ])('%i ms after one that waits gives %j', async (ms, waiting) => {
    const app = await offlineWith('a', options)
    await tick(ms)
    expect(await repeat(app)).toEqual(waiting)
  })

  test('joins a write during its first attempt, however late, with no warning', async () => {
    const app = await offlineWith('a')
    app.backend.hold()
    await app.online.set(true)
    await tick(2000)
    expect(await repeat(app)).toEqual(['a'])
  })

  test('does not join a write whose first attempt has failed', async () => {
    const app = await offlineWith('a', options)
    app.backend.fail(httpError(401))
    await app.online.set(true)
    await tick(2000)
    expect(await repeat(app)).toEqual(['a', 'a'])
  })

  test('does not join a write that waits behind the one that is being sent', async () => {
    const app = await offlineWith('ba', options)
    app.backend.hold()
    await app.online.set(true)
    await tick(2000)
    expect(await repeat(app)).toEqual(['b', 'a', 'a'])
  })

  test('still joins after another write is discarded', async () => {
    const app = await offlineWith('ba', options)
    await app.dispatch(app.outbox.discard(app.state().waiting[0].id))
    expect(await repeat(app)).toEqual(['a'])
  })

  test('still joins after the writes of an earlier page are found', async () => {
    const storage = storageWith([record('b')])
    const app = await openApp({ isStarted: false, storage, ...options })
    await repeat(app)
    expect(await repeat(app)).toEqual(['b', 'a'])
  })

  test('does not join once a failed write has been put in between', async () => {
    const app = await offlineWith('', options)
    app.backend.fail(httpError(422))
    const failed = app.add('b')
    await app.online.set(true)
    await app.online.set(false)
    await repeat(app)
    await app.dispatch(app.outbox.retry(app.outbox.idOf(failed)))
    expect(await repeat(app)).toEqual(['a', 'b', 'a'])
  })

  test('is warned of once for each mutation', async () => {
    const app = await openApp({ isOnline: false })
    for (let clicks = 0; clicks < 3; clicks++) app.add('a')
    for (let clicks = 0; clicks < 3; clicks++) app.edit(1, 'b')
    expect(logged.splice(0)).toEqual([
      expect.stringContaining('calls of "addTodo" were taken for a double click'),
      expect.stringContaining('calls of "editTodo" were taken for a double click'),
    ])
  })

  test('is not warned of in production', async () => {
    inProduction()
    const app = await offlineWith('aa')
    expect([app.waiting(), logged]).toEqual([['a'], []])
  })
})

describe('a call from a loader', () => {
  const inner = createMutation('inner', () => 'sent')
  const callInner = (_, { dispatch }) => dispatch(inner())

  async function outcomeOf(app, thunk) {
    await app.start()
    const call = watch(app.dispatch(thunk))
    await tick()
    return call
  }

  test('fails if a write of the same outbox waits for it, even through a request', async () => {
    const between = createRequest('between', callInner)
    const outer = createMutation('outer', (_, { dispatch }) => dispatch(between()))
    const { error } = await outcomeOf(storeWith([inner, outer]), outer())
    expect(error.message).toMatch(/"inner" was called by a write that its outbox.* from onSuccess/)
  })

  test('is sent if the loader is a request’s', async () => {
    const request = createRequest('request', callInner)
    expect(await outcomeOf(storeWith([inner]), request())).toEqual({ value: 'sent' })
  })

  test('is sent if the loader is that of another outbox’s write', async () => {
    const outer = createMutation('outer', callInner)
    const app = storeWith([inner])
    const other = { name: 'other', storage: createStorage(), scope: () => 1, mutations: [outer] }
    app.dispatch(createOutbox(other).start())
    expect(await outcomeOf(app, outer())).toEqual({ value: 'sent' })
  })
})

test('a caller can be cancelled by its mutation’s tags', async () => {
  const save = createMutation('save', never, { tags: (name) => [name] })
  const app = storeWith([save])
  const calls = ['a', 'b'].map((name) => watch(app.dispatch(save(name))))
  await app.start()
  app.dispatch(cancelRequests({ tags: ['b'] }))
  await tick()
  expect(calls.map(({ error }) => error?.name)).toEqual([undefined, 'AbortError'])
})

test('a caller hears the progress of its write', async () => {
  const upload = createMutation('upload', (_, { progress }) => (progress(0.5), never()))
  const app = storeWith([upload])
  const onProgress = jest.fn()
  app.dispatch(upload(undefined, { onProgress }))
  await app.start()
  expect(onProgress.mock.calls).toEqual([[0.5]])
})

test('progress of a write from an earlier page, which has no caller, does no harm', async () => {
  const upload = createMutation('upload', (_, { progress }) => progress(0.5))
  const app = storeWith([upload], { storage: storageWith([record('a', { typePrefix: 'upload' })]) })
  await app.start()
  expect(app.types()).toContain('upload/fulfilled')
})

test('a write whose pending action is a reset answers its caller', async () => {
  const app = await openApp({ resetOn: ({ type }) => type === 'addTodo/pending' })
  const call = watch(app.add('a'))
  await tick()
  expect(call.value).toMatchObject({ text: 'a' })
})

test('a write whose loader resets the requests is not aborted by that', async () => {
  const send = jest.fn((_, { dispatch, signal }) => (dispatch(resetRequests()), signal.aborted))
  const wipe = createMutation('wipe', send)
  const app = storeWith([wipe])
  app.dispatch(wipe())
  await app.start()
  expect([send.mock.results[0].value, app.state().status]).toEqual([false, 'idle'])
})
