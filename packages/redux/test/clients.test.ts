import axios from 'axios'
import { createRequest, isCancelled, retry, timeout } from 'redux-inflight'
import { getJson, serveEachTest } from '../../core/test/server.js'
import { createStore, forbidLogs } from './stores.js'

forbidLogs()
const server = serveEachTest()
const http = axios.create({ proxy: false })

const clients = Object.entries({
  fetch: (signal) => getJson(server.url, signal),
  'axios with a signal': async (signal) => (await http.get(server.url, { signal })).data,
  'axios with a CancelToken': async (signal) => {
    const cancelToken = new axios.CancelToken((cancel) =>
      signal.addEventListener('abort', () => cancel()),
    )
    return (await http.get(server.url, { cancelToken })).data
  },
})

describe.each(clients)('%s', (_, get) => {
  const requestWith = (...policies) =>
    createRequest('get', (_, { signal }) => get(signal), { policies })

  test('aborting closes the connection', async () => {
    const call = createStore().dispatch(requestWith(retry(), timeout(10_000))())
    const request = await server.request(0)
    call.abort()
    expect(await request.ended).toBe('closed')
  })

  test("the client's own cancellation is known, not retried, and no failure in state", async () => {
    const store = createStore()
    const controller = new AbortController()
    const request = createRequest('get', () => get(controller.signal), { policies: [retry()] })
    const error = store.dispatch(request()).catch((error) => error)
    await server.request(0)
    controller.abort()
    expect(isCancelled(await error)).toBe(true)
    expect(store.select(request)).toEqual({ isFetching: false })
    expect(store.actions.at(-1).meta.aborted).toBe(true)
    expect(server.requests).toHaveLength(1)
  })

  test('a 404 is not retried, and its status is stored', async () => {
    const store = createStore()
    const request = requestWith(retry())
    const error = store.dispatch(request()).catch((error) => error)
    ;(await server.request(0)).answer(null, 404)
    expect(isCancelled(await error)).toBe(false)
    expect([store.select(request).error.status, server.requests.length]).toEqual([404, 1])
  })

  describe('Retry-After', () => {
    const now = Date.UTC(2030, 0, 1)
    const realTime = [
      'nextTick',
      'setImmediate',
      'clearImmediate',
      'queueMicrotask',
      'performance',
      'hrtime',
    ]
    beforeEach(() => jest.useFakeTimers({ now, doNotFake: realTime }))
    afterEach(() => jest.useRealTimers())

    test.each([
      [429, '20'],
      [503, '20'],
      [429, new Date(now + 20_000).toUTCString()],
      [503, new Date(now + 20_000).toUTCString()],
    ])('a %d with "%s" is retried after that long', async (status, header) => {
      let attempts = 0
      let call
      await new Promise((failed) => {
        const count = (next) => (arg, context) => (attempts++, next(arg, context))
        call = createStore().dispatch(requestWith(retry({ when: () => (failed(), true) }), count)())
        server.request(0).then(({ answer }) => answer(null, status, { 'Retry-After': header }))
      })
      await jest.advanceTimersByTimeAsync(19_999)
      expect(attempts).toBe(1)
      await jest.advanceTimersByTimeAsync(1)
      ;(await server.request(1)).answer('v')
      expect(await call).toBe('v')
    })
  })
})
