// What the outbox asks of its storage, and what it leaves there.
import { forbidLogs } from '../../redux/test/stores.js'
import { httpError, KEY, openApp, tick, watch, withFakeTimers } from './app.js'
import { holdNext, offlineWith, record, stepsOf, storageWith, storedIn } from './helpers.js'

withFakeTimers()
const logged = forbidLogs()

test('the revision counts the saves, from where an earlier page left it', async () => {
  const storage = storageWith([record('a')], { revision: 7 })
  const app = await offlineWith('b', { storage })
  expect(storedIn(app).revision).toBe(8)
  await app.dispatch(app.outbox.discard('a'))
  expect(storedIn(app).revision).toBe(9)
})

test('a refused write is listed with its error after a reload', async () => {
  const app = await offlineWith('a')
  app.backend.fail(httpError(422))
  await app.online.set(true)
  const { failed } = (await app.reload()).state()
  expect(failed).toMatchObject([{ reason: 'refused', error: { message: 'HTTP 422', status: 422 } }])
})

test('a call that the outbox has no room for leaves the storage alone', async () => {
  const app = await offlineWith('a', { maxWrites: 1 })
  const [stored, reads] = [app.storage.items.get(KEY), jest.spyOn(app.storage, 'getItem')]
  const call = watch(app.add('b'))
  await tick()
  expect([call.error.code, app.storage.items.get(KEY)]).toEqual(['full', stored])
  expect(reads).toHaveBeenCalledTimes(1)
})

test('a write is not sent while the read before its attempt fails', async () => {
  const app = await offlineWith('a')
  const read = holdNext(app.storage, 'getItem')
  await app.online.set(true)
  await read.fail(new Error('The database was closed'))
  expect([app.state().status, app.backend.sent()]).toEqual(['blocked', []])
  await tick(1000)
  expect([app.backend.sent(), logged.splice(0).length]).toEqual([['a'], 1])
})

test('a write is not sent if its user leaves during the read before its attempt', async () => {
  const app = await offlineWith('a')
  const read = holdNext(app.storage, 'getItem')
  await app.online.set(true)
  await app.signIn('bob')
  await read.answer()
  expect([app.backend.sent(), stepsOf(app)]).toEqual([[], ['pending', 'rejected']])
})

test('a save that hangs is never overtaken by a later one', async () => {
  const app = await openApp({ isOnline: false })
  const save = holdNext(app.storage, 'setItem')
  app.add('a')
  await tick(10_001)
  const later = watch(app.add('b'))
  await tick()
  expect(app.storage.setItem).toHaveBeenCalledTimes(1)
  await save.answer()
  expect([later, storedIn(app).writes.map(({ arg }) => arg.text)]).toEqual([{}, ['b']])
})

test('a field that is undefined is left out of what is stored and sent', async () => {
  const app = await openApp()
  await app.dispatch(app.addTodo({ id: 'draft', text: 'a', due: undefined }))
  expect(Object.keys(app.backend.attempts[0].arg)).toEqual(['id', 'text'])
})
