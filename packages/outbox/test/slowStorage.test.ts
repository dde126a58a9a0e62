import { forbidLogs } from '../../redux/test/stores.js'
import { createStorage, openApp, tick, watch, withFakeTimers } from './app.js'
import { holdNext, offlineWith, record, stepsOf, storageWith, storedIn } from './helpers.js'

withFakeTimers()
const logged = forbidLogs()

test.each([
  ['an error', new Error('The disk is full')],
  ['a string', 'The disk is full'],
])('%s that the storage throws is quoted, and is the cause', async (_, cause) => {
  const app = await openApp()
  jest.spyOn(app.storage, 'setItem').mockRejectedValueOnce(cause)
  const error = await app.add('a').catch((error) => error)
  expect(error.message).toMatch('storage failed (The disk is full)')
  expect(error.cause).toBe(cause)
})

test('a read is given up on after ten seconds, and the next call is stored', async () => {
  const app = await openApp({ isOnline: false })
  holdNext(app.storage, 'getItem')
  const call = watch(app.add('a'))
  await tick(10_000)
  expect(call.error.message).toMatch('did not answer within 10000 ms')
  app.add('b')
  await tick()
  expect(app.waiting()).toEqual(['b'])
})

test('a slow read and a slow save each get their own ten seconds', async () => {
  const app = await openApp({ isOnline: false })
  const steps = [holdNext(app.storage, 'getItem'), holdNext(app.storage, 'setItem')]
  const call = watch(app.add('a'))
  for (const step of steps) {
    await tick(6000)
    await step.answer()
  }
  expect([call, app.waiting()]).toEqual([{}, ['a']])
})

test('a storage that has answered leaves no timer behind', async () => {
  await offlineWith('a')
  await tick(200)
  expect(jest.getTimerCount()).toBe(0)
})

test('a call that was rejected for a save that hung is not shown when that lands', async () => {
  const app = await openApp()
  const save = holdNext(app.storage, 'setItem')
  const call = watch(app.add('a'))
  await tick(10_000)
  await save.answer()
  expect([call.error.code, stepsOf(app), app.storage.items.size]).toEqual(['storage', [], 0])
})

test('a discard that was rejected for a save that hung is undone when that lands', async () => {
  const writes = [record('a'), record('b')]
  const app = await openApp({ isOnline: false, storage: storageWith(writes) })
  const save = holdNext(app.storage, 'setItem')
  const discard = watch(app.dispatch(app.outbox.discard('a')))
  await tick(10_000)
  await save.answer()
  expect([discard.error.code, storedIn(app).writes]).toEqual(['storage', writes])
})

test('resume tries a blocked storage again at once', async () => {
  const storage = createStorage()
  const getItem = jest.spyOn(storage, 'getItem').mockRejectedValue(new Error('Locked'))
  const app = await openApp({ storage })
  expect([app.state().status, logged.splice(0).length]).toEqual(['blocked', 1])
  getItem.mockRestore()
  app.dispatch(app.outbox.resume())
  await tick()
  expect(app.state().status).toBe('idle')
})
