// Rare paths of the registry and the policies, which the tests by feature do not reach.
import { runInNewContext } from 'node:vm'
import {
  batch,
  createRegistry,
  createSharedPromise,
  debounce,
  dedupe,
  isCancelled,
  keyOf,
  latest,
  limit,
  queue,
  retry,
  throttle,
  validate,
  whenOnline,
} from 'redux-inflight/core'
import { aborted, flush, manualLoader, watch } from './loads.js'

let loader, loads
beforeEach(() => {
  jest.useFakeTimers({ now: Date.UTC(2030, 0, 1) })
  loader = manualLoader()
  loads = loader.loads
})
afterEach(() => jest.useRealTimers())
const started = () => loads.map(({ arg }) => arg)

describe('the registry', () => {
  test('a caller that aborts twice leaves once', () => {
    const requests = createRegistry()
    const call = requests.run('k', loader.run)
    const events = []
    requests.subscribe(({ type }) => events.push(type))
    call.abort()
    call.abort()
    expect(events).toEqual(['leave'])
  })

  test("a loader's signal is not aborted when it succeeds or fails", async () => {
    const { run } = createRegistry()
    const calls = [run('a', loader.run), run('b', loader.run)]
    const signals = loads.map(({ context }) => context.signal)
    loads[0].resolve()
    loads[1].reject('down')
    await Promise.allSettled(calls)
    expect(signals.map((signal) => signal.aborted)).toEqual([false, false])
  })

  test("a copy of a loader's context keeps its signal", () => {
    const get = dedupe(loader)
    get()
    const copy = { ...loads[0].context }
    get.cancel()
    expect(copy.signal.aborted).toBe(true)
  })

  test('a reason that is not text is the cause of the AbortError, and not its message', async () => {
    const controller = new AbortController()
    const call = dedupe(loader)(1, { signal: controller.signal })
    controller.abort({ code: 7 })
    await expect(call).rejects.toMatchObject({
      message: 'The request was cancelled',
      cause: { code: 7 },
    })
  })

  test('a filter may have an undefined field beside one that is set', () => {
    const requests = createRegistry()
    requests.run('a', loader.run, { tags: ['x'] })
    requests.run('b', loader.run)
    requests.cancel({ key: undefined, tags: ['x'] })
    expect([requests.has('a'), requests.has('b')]).toEqual([false, true])
  })

  test("a policy's long-lived signal does not tie later calls to a flight that failed", async () => {
    const { run } = createRegistry()
    const { signal } = new AbortController()
    const policies = [(next) => (arg, context) => next(arg, { ...context, signal })]
    await expect(run('a', () => Promise.reject('down'), { policies })).rejects.toBe('down')
    expect(await run('b', () => 'v', { signal })).toBe('v')
  })

  test('a waiting load that is cancelled as its turn comes reports no start', async () => {
    const get = dedupe(loader)
    const first = get()
    const forced = get(undefined, { force: true })
    first.then(() => get.cancel())
    loads[0].resolve()
    await expect(forced).rejects.toEqual(aborted)
    expect(loads).toHaveLength(1)
  })

  test("isCancelled knows axios's cancellations, live and as the store keeps them", () => {
    expect([{ name: 'CanceledError' }, { __CANCEL__: true }].map(isCancelled)).toEqual([true, true])
  })
})

test('keys name their type whatever their class is called, and errors give the whole path', () => {
  expect(keyOf(new (class Timestamp extends Date {})(0))).toBe(keyOf(new Date(0)))
  expect(() => keyOf({ toJSON: () => [() => {}] })).toThrow(
    'Cannot make a key: arg.toJSON().0 is a function',
  )
  expect(() => keyOf(Object.create(Object.create(Object.create(null))))).toThrow(
    'Cannot make a key',
  )
  expect(() => keyOf('x'.repeat(2 ** 20))).toThrow('past the limit')
  expect(keyOf([[['x'.repeat(600_000)]]])).toHaveLength(600_008)
})

describe('batch', () => {
  test('a key that comes after the call has gone out waits for the next', async () => {
    const get = dedupe(batch(loader))
    get('a')
    await flush()
    get('b')
    await flush()
    expect(started()).toEqual([['a'], ['b']])
    expect(loads[0].context.key).toMatch(/^batch#\d+$/)
  })

  test('a batch that ends does not disturb the one that is gathering', async () => {
    const get = dedupe(batch(loader, { wait: 10 }))
    get('a')
    await jest.advanceTimersByTimeAsync(10)
    get('b')
    loads[0].resolve(['A'])
    await flush()
    get('c')
    await jest.advanceTimersByTimeAsync(10)
    expect(started()).toEqual([['a'], ['b', 'c']])
  })

  test("another realm's error fails its key, and a wrong length names the fix", async () => {
    const error = runInNewContext('new Error("gone")')
    await expect(dedupe(batch(() => [error]))(1)).rejects.toBe(error)
    await expect(dedupe(batch(() => []))(1)).rejects.toThrow('Return one result per argument')
  })
})

describe('lanes', () => {
  test('going back to a running flight cancels the one that waits, and says why', async () => {
    const get = dedupe(loader, { policies: [debounce(10)] })
    get('a')
    await jest.advanceTimersByTimeAsync(10)
    const waiting = watch(get('b'))
    get('a')
    await jest.advanceTimersByTimeAsync(10)
    expect([started(), waiting.error.message]).toEqual([['a'], 'A newer request replaced this one'])
  })

  test('a queue ignores priorities', async () => {
    const get = dedupe(loader, { policies: [queue()] })
    for (const [priority, key] of [...'abc'].entries()) get(key, { priority })
    get('b', { priority: -1 })
    get('c', { priority: 9 })
    loads[0].resolve()
    await flush()
    expect(started()).toEqual(['a', 'b'])
  })

  test('joining a waiting load does not cost it its place', async () => {
    const get = dedupe(loader, { policies: [limit(1)] })
    for (const key of 'abcb') get(key)
    loads[0].resolve()
    await flush()
    expect(started()).toEqual(['a', 'b'])
  })

  test('a throttled call exactly one interval later starts at once', async () => {
    const get = dedupe(loader, { policies: [throttle(10)] })
    get('a')
    await jest.advanceTimersByTimeAsync(10)
    get('b')
    expect(started()).toEqual(['a', 'b'])
  })
})

describe('retry', () => {
  test('loads that fail together keep their own waits, and one may leave', async () => {
    const get = dedupe(loader, { policies: [retry({ delay: (_, { ms }) => ms })] })
    const [leaver] = [...'abc'].map((key) => get(key))
    for (const [index, ms] of [10, 10, 20].entries()) loads[index].reject({ ms })
    await flush()
    leaver.abort()
    await jest.advanceTimersByTimeAsync(10)
    expect(started().slice(3)).toEqual(['b'])
  })

  test("a load that fails later does not share an earlier one's timer", async () => {
    const get = dedupe(loader, { policies: [retry({ delay: 10 })] })
    for (const key of 'ab') get(key)
    for (const { reject } of [...loads]) {
      reject('down')
      await jest.advanceTimersByTimeAsync(5)
    }
    expect(started().slice(2)).toEqual(['a'])
  })

  test.each([
    [new Headers({ 'Retry-After': '2' }), 2000],
    [{ 'retry-after': '2 weeks' }, 7],
    [{ 'retry-after': '1 Jan 2031' }, 7],
    [{ 'retry-after': ['2'] }, 7],
  ])('headers %# decide the wait', async (headers, ms) => {
    dedupe(loader, { policies: [retry({ delay: 7 })] })()
    loads[0].reject({ response: { status: 503, headers } })
    await jest.advanceTimersByTimeAsync(ms - 1)
    expect(loads).toHaveLength(1)
    await jest.advanceTimersByTimeAsync(1)
    expect(loads).toHaveLength(2)
  })
})

test('a ValidationError describes the first three issues', async () => {
  const issues = [{ message: 'a' }, ...[...'bcd'].map((message) => ({ message, path: [0] }))]
  const get = dedupe(() => 1, {
    policies: [validate({ '~standard': { validate: () => ({ issues }) } })],
  })
  await expect(get('k')).rejects.toMatchObject({
    message: '"k" returned invalid data. result: a; result.0: b; result.0: c',
  })
})

test('whenOnline leaves no listener on the window, and works where there are no events', async () => {
  const get = dedupe(loader, { policies: [whenOnline()] })
  const listeners = new Set()
  Object.assign(globalThis, { navigator: { onLine: false } })
  const withoutEvents = get(1)
  get.cancel()
  await expect(withoutEvents).rejects.toEqual(aborted)

  const events = {
    addEventListener: (type) => listeners.add(type),
    removeEventListener: (type) => listeners.delete(type),
  }
  Object.assign(globalThis, events)
  get(2)
  const whileWaiting = [...listeners]
  get.cancel()
  for (const name of ['navigator', ...Object.keys(events)]) delete globalThis[name]
  expect([whileWaiting, listeners.size]).toEqual([['online', 'offline'], 0])
})

test.each([
  [() => dedupe(loader)(1, { signal: 1 }), 'signal must be an AbortSignal'],
  [() => debounce(2 ** 31), 'from 0 to 2147483647, but got 2147483648'],
  [() => debounce(''), 'but got ""'],
  [() => createRegistry().cancel({ keys: 'a' }), 'filter.keys must be left out'],
  [() => createRegistry().cancel({ cachekey: 'a' }), 'filter.cachekey must be left out'],
  [() => latest(1), 'The argument of latest()'],
  [() => validate(), 'schema must be a Standard Schema'],
  [() => whenOnline({ isActive() {} }), 'must be a source'],
  [() => createSharedPromise(loader, true), 'must be'],
])('misuse %# is a clear error', (misuse, message) => {
  expect(misuse).toThrow(message)
})
