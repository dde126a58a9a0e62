// Data that loads while a write is on its way may include the write.
import { createMutation, createRequest } from 'redux-inflight'
import { forbidLogs } from '../../redux/test/stores.js'
import { httpError, never, tick, withFakeTimers } from './app.js'
import { holdNext, inProduction, record, storageWith, storeWith } from './helpers.js'

withFakeTimers()
const logged = forbidLogs()

const count = (basket) => void basket.copies++
const setToOne = (basket) => void (basket.copies = 1)

/** Each mutation patches the basket with `recipe`, and the stock by counting. Sends hang. */
async function openShop({ recipe = count, isLoaded = true, ...options } = {}) {
  const fetchBasket = jest.fn(async () => ({ copies: 0 }))
  const getBasket = createRequest('basket', fetchBasket)
  const getStock = createRequest('stock', async () => ({ copies: 0 }))
  const send = jest.fn(never)
  const optimistic = () => [getBasket.patch(undefined, recipe), getStock.patch(undefined, count)]
  const [buy, borrow] = ['buy', 'borrow'].map((name) => createMutation(name, send, { optimistic }))
  const note = createMutation('note', send)
  const app = storeWith([buy, borrow, note], options)
  if (isLoaded) await app.dispatch(getBasket())
  await app.start()

  const call = async (mutation) => {
    const id = app.outbox.idOf(app.dispatch(mutation()))
    await tick()
    return id
  }
  return {
    ...app,
    send,
    buy: () => call(buy),
    borrow: () => call(borrow),
    note: () => call(note),
    discard: (id) => (app.dispatch(app.outbox.discard(id)), tick()),
    reload: () => (app.dispatch(getBasket(undefined, { force: true })), tick()),
    /** Begins to load the basket, and gives the function that lets that finish. */
    beginLoad() {
      let finish
      fetchBasket.mockReturnValueOnce(new Promise((resolve) => (finish = resolve)))
      app.dispatch(getBasket(undefined, { force: true }))
      return () => (finish({ copies: 0 }), tick())
    },
  }
}

describe('a write lets a running load finish', () => {
  test.each([
    ['if its recipe counts', {}],
    ['if there is no data to try its recipe on', { recipe: setToOne, isLoaded: false }],
  ])('%s', async (_, options) => {
    const shop = await openShop(options)
    const finish = shop.beginLoad()
    await shop.buy()
    expect(shop.send).not.toHaveBeenCalled()
    await finish()
    expect(shop.send).toHaveBeenCalledTimes(1)
  })

  test('before each attempt', async () => {
    const shop = await openShop()
    shop.send.mockRejectedValueOnce(httpError(503))
    const finish = shop.beginLoad()
    await shop.buy()
    await finish()
    shop.beginLoad()
    await tick(1000)
    expect([shop.send.mock.calls.length, shop.state().status]).toEqual([1, 'sending'])
  })

  test('but not one that begins after that', async () => {
    const shop = await openShop()
    const finish = shop.beginLoad()
    await shop.buy()
    const read = holdNext(shop.storage, 'getItem')
    await finish()
    shop.beginLoad()
    await read.answer()
    expect(shop.send).toHaveBeenCalledTimes(1)
  })

  test('but holds up nothing once it is discarded, and leaves no timer', async () => {
    const shop = await openShop()
    shop.send.mockResolvedValue()
    shop.beginLoad()
    const id = await shop.buy()
    await shop.note()
    await shop.discard(id)
    await tick(200)
    expect([shop.send.mock.calls.length, jest.getTimerCount()]).toEqual([1, 0])
  })
})

test.each([
  ['changes nothing', setToOne],
  ['throws', (basket) => void (basket.copies ? basket.missing.field : basket.copies++)],
])('a write does not wait for a load if its recipe %s the second time', async (_, recipe) => {
  const shop = await openShop({ recipe })
  shop.beginLoad()
  await shop.buy()
  expect(shop.send).toHaveBeenCalledTimes(1)
})

describe('development warns of a patch that may count twice', () => {
  const warningOf = (name) =>
    expect.stringMatching(`basket.* may already include a waiting write of "${name}".* is missing`)

  test('once for each mutation, when data arrives during an attempt', async () => {
    const shop = await openShop()
    for (const write of [shop.buy, shop.buy, shop.borrow]) {
      const id = await write()
      await shop.reload()
      await shop.discard(id)
    }
    expect(logged.splice(0)).toEqual([warningOf('buy'), warningOf('borrow')])
  })

  test('when data arrives for a write that an earlier page may have sent', async () => {
    const online = { isActive: () => false, subscribe: () => () => {} }
    const shop = await openShop({
      online,
      storage: storageWith([record('a', { typePrefix: 'buy' })]),
    })
    await shop.reload()
    expect(logged.splice(0)).toEqual([warningOf('buy')])
  })

  test('but not for a load that has only begun', async () => {
    const shop = await openShop()
    await shop.buy()
    shop.beginLoad()
    await tick()
    expect(logged).toEqual([])
  })

  test('but not for a write whose mutation is no longer listed', async () => {
    const online = { isActive: () => false, subscribe: () => () => {} }
    const shop = await openShop({ online, storage: storageWith([record('a')]) })
    await shop.reload()
    expect([shop.types().at(-1), logged]).toEqual(['basket/fulfilled', []])
  })

  test('and production does not', async () => {
    inProduction()
    const shop = await openShop()
    await shop.buy()
    await shop.reload()
    expect(logged).toEqual([])
  })
})
