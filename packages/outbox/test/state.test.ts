import { forbidLogs } from '../../redux/test/stores.js'
import { httpError, openApp, tick, withFakeTimers } from './app.js'
import { holdNext, offlineWith, record, storageWith } from './helpers.js'

withFakeTimers()
const logged = forbidLogs()

function listenTo({ dispatch, outbox }) {
  const states = []
  const unsubscribe = dispatch(outbox.subscribe((state) => states.push(state)))
  const statuses = () =>
    states.map(({ status }) => status).filter((status, at, all) => status !== all[at - 1])
  return { states, statuses, unsubscribe }
}

test('an outbox is stopped and empty until it is started', async () => {
  const app = await openApp({ isStarted: false, storage: storageWith([record('a')]) })
  expect(app.state()).toEqual({ status: 'stopped', waiting: [], failed: [] })
})

test('the status follows the outbox from its start to its stop', async () => {
  const app = await openApp({ isStarted: false, isOnline: false })
  const { statuses } = listenTo(app)
  app.dispatch(app.outbox.start())
  await tick()
  await app.online.set(true)
  app.backend.fail(httpError(503))
  app.add('a')
  await tick(1000)
  app.dispatch(app.outbox.stop())
  expect(statuses().join(' ')).toBe('loading offline idle sending retrying sending idle stopped')
})

test('the status is loading as soon as a user signs in', async () => {
  const app = await openApp({ user: null })
  app.dispatch({ type: 'user', name: 'ada' })
  expect(app.state().status).toBe('loading')
})

test('the error of one write is not shown for the next', async () => {
  const app = await offlineWith('ab')
  app.backend.fail(httpError(401))
  app.backend.hold()
  await app.online.set(true)
  expect(app.state()).toMatchObject({ status: 'paused', error: { status: 401 } })
  app.dispatch(app.outbox.discard(app.state().waiting[0].id))
  await tick()
  expect(app.state()).toMatchObject({ status: 'sending', error: undefined })
})

test('a write is listed as failed, with its error, before that is stored', async () => {
  const app = await offlineWith('a')
  app.backend.fail(httpError(422))
  holdNext(app.storage, 'setItem')
  await app.online.set(true)
  expect(app.state()).toMatchObject({ waiting: [], failed: [{ error: { status: 422 } }] })
})

test('the lists stay the same objects while only the status changes', async () => {
  const app = await offlineWith('ab')
  const before = app.state()
  app.backend.hold()
  await app.online.set(true)
  expect(app.state().status).toBe('sending')
  expect(app.state().waiting).toBe(before.waiting)
  expect(app.state().failed).toBe(before.failed)
})

test('a write that takes the place of another is listed', async () => {
  const app = await offlineWith('ab')
  app.dispatch(app.outbox.discard(app.state().waiting[1].id))
  app.add('c')
  const { states } = listenTo(app)
  await tick()
  expect(states[0].waiting.map(({ arg }) => arg.text)).toEqual(['a', 'c'])
})

test('a waiting write is listed with the server’s id once that is known', async () => {
  const app = await offlineWith('a')
  app.edit('draft-a', 'edited')
  await tick()
  const [add] = [app.backend.hold(), app.backend.hold()]
  await app.online.set(true)
  add.reply()
  await tick()
  expect(app.state().waiting).toMatchObject([{ arg: { id: 1, text: 'edited' } }])
})

describe('a listener', () => {
  test('hears nothing while nothing changes', async () => {
    const app = await offlineWith('a')
    const { states } = listenTo(app)
    await app.online.set(false)
    await app.dispatch(app.outbox.discard('no such write'))
    expect(states).toEqual([])
  })

  test('hears nothing after it has unsubscribed', async () => {
    const app = await openApp()
    const { statuses, unsubscribe } = listenTo(app)
    await app.online.set(false)
    unsubscribe()
    await app.online.set(true)
    expect(statuses()).toEqual(['offline'])
  })

  test('that throws is reported, and the next still hears', async () => {
    const app = await openApp()
    app.dispatch(app.outbox.subscribe(() => [].missing.field))
    const { statuses } = listenTo(app)
    await app.online.set(false)
    expect([statuses(), logged.splice(0).length]).toEqual([['offline'], 1])
  })
})
