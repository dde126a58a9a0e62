// The app may call, reset or log out in reaction to anything that the outbox does.
import { resetRequests } from 'redux-inflight'
import { forbidLogs } from '../../redux/test/stores.js'
import { httpError, openApp, tick, watch, withFakeTimers } from './app.js'
import { offlineWith, record, stepsOf, storageWith, storedIn } from './helpers.js'

withFakeTimers()
forbidLogs()

const storedTexts = (app) => storedIn(app).writes.map(({ arg }) => arg.text)

test('a logout on the first stored write’s pending action shows and sends none', async () => {
  const storage = storageWith([record('a'), record('b')])
  const app = await openApp({ isStarted: false, storage })
  await app.load()
  app.store.subscribe(() => app.shown().length && app.store.getState().user && app.signIn(null))
  app.dispatch(app.outbox.start())
  await tick()
  expect([stepsOf(app), app.shown(), app.backend.sent()]).toEqual([['pending', 'rejected'], [], []])
  expect(storedTexts(app)).toEqual(['a', 'b'])
})

test('a logout in onError keeps the later writes for the user’s return', async () => {
  const app = await offlineWith('ab', { addOptions: { onError: () => app.signIn(null) } })
  app.backend.fail(httpError(403))
  await app.online.set(true)
  expect([app.backend.sent(), app.state().status]).toEqual([['a'], 'stopped'])
  await app.signIn('ada')
  expect([app.backend.texts(), app.state().failed.length]).toEqual([['b'], 1])
})

test('a call from onSuccess is sent behind the writes that wait', async () => {
  const onSuccess = ({ text }) => void (text === 'a' && app.add('c'))
  const app = await offlineWith('ab', { addOptions: { onSuccess } })
  await app.online.set(true)
  expect(app.backend.texts()).toEqual(['a', 'b', 'c'])
})

test('a reset runs no callback, and the answer then runs each once', async () => {
  const addOptions = { onSuccess: jest.fn(), onSettled: jest.fn() }
  const counts = () => Object.values(addOptions).map(({ mock }) => mock.calls.length)
  const app = await offlineWith('a', { addOptions })
  app.dispatch(resetRequests())
  await tick()
  expect(counts()).toEqual([0, 0])
  await app.online.set(true)
  expect(counts()).toEqual([1, 1])
})

test('a write that is a reset spares its own caller, and the others show again', async () => {
  const app = await openApp({ isOnline: false, resetOn: ({ type }) => type === 'editTodo/pending' })
  const calls = [watch(app.add('a')), watch(app.edit(1, 'b'))]
  await tick()
  expect(calls.map(({ error }) => error?.name)).toEqual(['AbortError', undefined])
  expect(stepsOf(app)).toEqual(['pending', 'rejected', 'pending'])
  expect(app.store.types().filter((type) => type.startsWith('edit'))).toEqual(['editTodo/pending'])
})

test('a logout cancels a caller, which is no failure of its mutation', async () => {
  const addOptions = { onError: jest.fn(), onSettled: jest.fn() }
  const app = await openApp({ isOnline: false, addOptions })
  const call = watch(app.add('a'))
  await tick()
  await app.signIn('bob')
  expect(call.error.name).toBe('AbortError')
  expect([addOptions.onError.mock.calls, addOptions.onSettled.mock.calls]).toEqual([[], []])
})

test('an action before start opens no queue, though it signs a user in', async () => {
  const app = await openApp({ isStarted: false, user: null, storage: storageWith([record('a')]) })
  const reads = jest.spyOn(app.storage, 'getItem')
  app.state()
  await app.signIn('ada')
  expect([reads.mock.calls, app.waiting()]).toEqual([[], []])
})

test('a call that is made again as its write is discarded is a new write', async () => {
  const app = await offlineWith('ba', { addOptions: { dedupe: true } })
  const { id } = app.state().waiting[1]
  app.dispatch(app.outbox.discard(id))
  const call = app.add('a')
  await tick()
  expect(app.waiting()).toEqual(['b', 'a'])
  expect(app.state().waiting[1].id).toBe(app.outbox.idOf(call))
  expect(app.outbox.idOf(call)).not.toBe(id)
})

test('a call right after a retry is not taken for a double click', async () => {
  const storage = storageWith([record('b', { state: 'refused' })])
  const app = await offlineWith('a', { storage })
  app.dispatch(app.outbox.retry('b'))
  app.add('a')
  await tick()
  expect(app.waiting()).toEqual(['a', 'b', 'a'])
})
