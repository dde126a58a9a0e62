import { inProcess } from '../packages/core/test/inProcess.js'

/** Runs `body` against a production store, in a process of its own, and parses what it returns. */
async function measure(body) {
  const output = await inProcess(
    `
    process.env.NODE_ENV = 'production'
    const { createRequest, limit, retry, timeout } = await import('redux-inflight')
    const { createInflightMiddleware, createRegistry, inflightReducer } = await import('redux-inflight')
    const { configureStore } = await import('@reduxjs/toolkit')
    const { setTimeout: nextTimer } = await import('node:timers/promises')
    const requests = createRegistry()
    const { dispatch, getState } = configureStore({
      reducer: { inflight: inflightReducer },
      middleware: (getDefault) =>
        getDefault({ thunk: { extraArgument: { requests } } }).prepend(createInflightMiddleware(requests)),
    })
    async function takeStock() {
      // RTK's auto-batching has a 10 ms timer of its own, which fires before this one.
      await nextTimer(20)
      gc()
      return {
        megabytes: process.memoryUsage().heapUsed / 2 ** 20,
        flights: requests.size,
        entries: getState().inflight.entries.flat(Infinity).length,
        timers: process.getActiveResourcesInfo().filter((type) => type === 'Timeout').length,
      }
    }
    console.log(JSON.stringify(await (async () => { ${body} })()))
    `,
    500_000,
  )
  console.info(output)
  return JSON.parse(output)
}

function expectFlat(stocks, entries) {
  expect(stocks).toMatchObject(stocks.map(() => ({ flights: 0, timers: 0, entries })))
  const megabytes = stocks.map((stock) => stock.megabytes)
  // Two bytes kept per request would exceed this.
  expect(Math.max(...megabytes) - megabytes[0]).toBeLessThan(1)
}

test('a million requests under maxEntries end with a flat heap, no flights and no timers', async () => {
  const { stocks, loads } = await measure(`
    let loads = 0
    const getItem = createRequest('item', async (id) => {
      loads++
      if (id % 10 === 0) throw new Error('down')
      return { id }
    }, { maxEntries: 1000, tags: (id) => ['item/' + id] })
    const getChain = createRequest('chain', (id, context) => (loads++, context.dispatch(getItem(id))), { maxEntries: 1000 })
    const { signal } = new AbortController()
    const stocks = []
    for (let round = 1; round <= 1000; round++) {
      const calls = Array.from({ length: 500 }, (_, index) => dispatch(getChain(round * 500 + index, { signal })))
      calls[1].abort()
      dispatch(getChain.cancel(round * 500 + 2))
      dispatch(getItem.invalidate(round * 500 + 3))
      await Promise.allSettled(calls)
      if (round % 200 === 0) stocks.push(await takeStock())
    }
    return { stocks, loads }
  `)
  expect(loads).toBe(1_000_000)
  expectFlat(stocks, 2000)
})

test('a chain 10,000 deep resolves, refreshes and cancels, again and again', async () => {
  const { stocks, depths } = await measure(`
    let atBottom = () => 0
    const getLink = createRequest('link', async (depth, context) =>
      depth ? (await context.dispatch(getLink(depth - 1))) + 1 : atBottom())
    const [stocks, depths] = [[], []]
    for (let round = 0; round < 5; round++) {
      atBottom = () => round
      depths.push(await dispatch(getLink(10_000)))
      dispatch(getLink.invalidate(0))
      await new Promise((reached) => {
        atBottom = () => new Promise(reached)
        dispatch(getLink(10_000))
      })
      dispatch(getLink.cancel(10_000))
      await requests.idle()
      stocks.push(await takeStock())
    }
    return { stocks, depths }
  `)
  expect(depths).toEqual([10_000, 10_001, 10_002, 10_003, 10_004])
  expectFlat(stocks, 10_001)
})

test('against a server that drops, stalls and fails, every caller settles', async () => {
  const { outcomes, faults, stock, spinners } = await measure(`
    const { createServer } = await import('node:http')
    const { once } = await import('node:events')
    const behaviours = {
      drop: (response) => response.destroy(),
      stall: () => {},
      cutShort: (response) => response.writeHead(200, { 'content-length': 99 }).write('[', () => response.destroy()),
      stallInBody: (response) => response.writeHead(200).write('['),
      fail: (response) => response.writeHead(503).end(),
      answer: (response) => response.end('1'),
    }
    const faults = {}
    let seen = 0
    const server = createServer((_, response) => {
      const name = Object.keys(behaviours)[seen++ % 6]
      faults[name] = (faults[name] ?? 0) + 1
      behaviours[name](response)
    })
    await once(server.listen(0, '127.0.0.1'), 'listening')
    const get = createRequest('get', async (id, { signal }) => {
      const response = await fetch('http://127.0.0.1:' + server.address().port + '/' + id, { signal })
      if (!response.ok) throw Object.assign(new Error('failed'), { response })
      return response.json()
    }, { policies: [retry({ delay: 5 }), limit(40), timeout(300)] })

    const calls = Array.from({ length: 1500 }, (_, index) => dispatch(get(index % 500)))
    requests.subscribe(({ type, id }) => type === 'settle' && id % 5 === 0 && calls[(id * 7) % 1500].abort())
    calls[100].finally(() => dispatch(get.cancel(499))).catch(() => {})
    const outcomes = {}
    for (const { reason } of await Promise.allSettled(calls)) {
      const name = reason?.name ?? 'fulfilled'
      outcomes[name] = (outcomes[name] ?? 0) + 1
    }
    server.closeAllConnections()
    server.close()
    const spinners = getState().inflight.entries.flat(Infinity).filter(({ state }) => state.isFetching).length
    return { outcomes, faults, spinners, stock: await takeStock() }
  `)
  expect(Object.keys(faults)).toHaveLength(6)
  expect(Object.keys(outcomes)).toEqual(
    expect.arrayContaining(['fulfilled', 'AbortError', 'TimeoutError', 'TypeError']),
  )
  expect(Object.values(outcomes).reduce((sum, count) => sum + count)).toBe(1500)
  expect([spinners, stock.flights, stock.timers]).toEqual([0, 0, 0])
})

test('a stream of a million chunks keeps a flat heap through 5,000 connections', async () => {
  const { stocks, last, connections, after } = await measure(`
    const { createStream } = await import('redux-inflight')
    const { setImmediate: nextTask } = await import('node:timers/promises')
    const getToken = createRequest('token', () => 'token')
    const stocks = []
    let [sent, connections] = [0, 0]
    const getLatest = createStream('latest', async function* (_, context) {
      if (sent === 1_000_000) return
      connections++
      await context.dispatch(getToken())
      for (let index = 0; index < 200; index++) yield ++sent
      await nextTask()
      if (sent % 200_000 === 0) stocks.push(await takeStock())
      else if (connections % 10 === 0) return void dispatch(getLatest(undefined, { force: true })).abort()
      throw new Error('Lost')
    }, { initial: 0, reduce: (_, chunk) => chunk, reconnect: { delay: 0 } })
    const last = await dispatch(getLatest())
    return { stocks, last, connections, after: await takeStock() }
  `)
  expect([last, connections, after.flights, after.timers]).toEqual([1_000_000, 5000, 0, 0])
  const megabytes = stocks.map((stock) => stock.megabytes)
  // Two bytes kept per chunk, or 300 per connection, would exceed this.
  expect(Math.max(...megabytes) - megabytes[0]).toBeLessThan(1)
})
