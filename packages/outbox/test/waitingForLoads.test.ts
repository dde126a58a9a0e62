// Which running loads hold up a write, and for how long.
import { createMutation, createRequest } from 'redux-inflight'
import { forbidLogs } from '../../redux/test/stores.js'
import { never, tick, withFakeTimers } from './app.js'
import { record, storageWith, storeWith } from './helpers.js'

withFakeTimers()
forbidLogs()

const count = (data) => void data.copies++

/** A request whose first load is answered, and whose reloads hang. */
const hangingAgain = (name) =>
  createRequest(name, jest.fn(never).mockResolvedValueOnce({ copies: 0 }))

async function beginReload(app, request) {
  await app.dispatch(request())
  app.dispatch(request(undefined, { force: true }))
}

test('a write does not wait for one key because its recipe for another counts', async () => {
  const [getBasket, getStock] = ['basket', 'stock'].map(hangingAgain)
  const send = jest.fn(never)
  const optimistic = () => [
    getBasket.patch(undefined, (basket) => void (basket.isEmpty = false)),
    getStock.patch(undefined, count),
  ]
  const buy = createMutation('buy', send, { optimistic })
  const app = storeWith([buy])
  await beginReload(app, getBasket)
  app.dispatch(buy())
  await app.start()
  expect(send).toHaveBeenCalledTimes(1)
})

test('discarding an earlier page’s write that waits for a load lets the next go', async () => {
  const getBasket = hangingAgain('basket')
  const send = jest.fn(never)
  const buy = createMutation('buy', send, { optimistic: () => [getBasket.patch(undefined, count)] })
  const writes = ['buy', 'note'].map((typePrefix) => record(typePrefix, { typePrefix }))
  const app = storeWith([buy, createMutation('note', send)], { storage: storageWith(writes) })
  await beginReload(app, getBasket)
  await app.start()
  expect(send).not.toHaveBeenCalled()
  app.dispatch(app.outbox.discard('buy'))
  await tick()
  expect(send.mock.calls.map(([{ text }]) => text)).toEqual(['note'])
})
