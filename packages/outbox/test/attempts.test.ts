// What carries over from one attempt, or one write, to the next.
import { cancelRequests, createMutation } from 'redux-inflight'
import { forbidLogs } from '../../redux/test/stores.js'
import { httpError, never, tick, watch, withFakeTimers } from './app.js'
import { offlineWith, storeWith } from './helpers.js'

withFakeTimers()
forbidLogs()

test('a caller hears the progress of each attempt, and not that of other writes', async () => {
  let attempts = 0
  const upload = createMutation('upload', (_, { progress }) => {
    progress(++attempts / 10)
    if (attempts === 1) throw httpError(503)
  })
  const app = storeWith([upload])
  const heard = { a: [], b: [] }
  for (const name of 'ab')
    app.dispatch(upload(name, { onProgress: (value) => heard[name].push(value) }))
  await app.start()
  await tick(1000)
  expect(heard).toEqual({ a: [0.1, 0.2], b: [0.3] })
})

test('a write whose caller is cancelled by tag between attempts is still sent', async () => {
  const send = jest.fn().mockRejectedValueOnce(httpError(503))
  const save = createMutation('save', send, { tags: ['drafts'] })
  const app = storeWith([save])
  const call = watch(app.dispatch(save()))
  await app.start()
  app.dispatch(cancelRequests({ tags: ['drafts'] }))
  await tick(1000)
  expect([call.error?.name, app.types().at(-1)]).toEqual(['AbortError', 'save/fulfilled'])
})

test('an attempt goes on while later writes are added and discarded', async () => {
  const app = await offlineWith('a')
  app.backend.hold()
  await app.online.set(true)
  const call = app.add('b')
  await tick()
  await app.dispatch(app.outbox.discard(app.outbox.idOf(call)))
  await tick(1000)
  expect(app.backend.attempts.map(({ signal }) => signal.aborted)).toEqual([false])
})

test('onFailure does not hear of an attempt that a logout aborts', async () => {
  const onFailure = jest.fn()
  const app = await offlineWith('a', { onFailure })
  app.backend.hold()
  await app.online.set(true)
  await app.signIn('bob')
  expect([app.backend.attempts[0].signal.aborted, onFailure.mock.calls]).toEqual([true, []])
})

test('a loader can fall back when its call to the same outbox is refused', async () => {
  const log = createMutation('log', never)
  const save = createMutation('save', (_, { dispatch }) =>
    dispatch(log()).catch(({ code }) => code),
  )
  const app = storeWith([log, save])
  const call = watch(app.dispatch(save()))
  await app.start()
  expect([call.value, app.state().waiting]).toEqual(['nested', []])
})

test('equal calls with dedupe: false are each sent, under a key of their own', async () => {
  const app = await offlineWith('aa', { addOptions: { dedupe: false } })
  await app.online.set(true)
  const keys = new Set(app.backend.attempts.map(({ key }) => key))
  expect([app.backend.texts(), keys.size]).toEqual([['a', 'a'], 2])
})

test('a user who leaves and is back before start keeps the order of their calls', async () => {
  const app = await offlineWith('a', { isStarted: false })
  app.dispatch({ type: 'user', name: 'bob' })
  expect(app.waiting()).toEqual([])
  await app.signIn('ada')
  app.add('b')
  app.dispatch(app.outbox.start())
  await app.online.set(true)
  expect(app.backend.texts()).toEqual(['a', 'b'])
})
