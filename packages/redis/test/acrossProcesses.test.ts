import { createRegistry, dedupe } from 'redux-inflight/core'
import { acrossProcesses } from 'redux-inflight/redis'
import { inProcess } from '../../core/test/inProcess.js'

/** A client whose every claim wins. The tests with a real server are the *.e2e.ts files. */
const lonelyClient = () => ({ eval: jest.fn(async () => ['lead']), duplicate() {} })
const share = (loader, options) =>
  dedupe(loader, { policies: [acrossProcesses({ redis: lonelyClient(), scope: 'a', ...options })] })

afterEach(() => jest.useRealTimers())

describe('options', () => {
  test.each([
    [{ scope: undefined }, /^scope must be a non-empty string.*but got undefined/],
    [{ scope: '' }, /^scope must be/],
    [{ scope: 7 }, /^scope must be/],
    [{ redis: undefined }, /^redis must be a connected node-redis or ioredis client/],
    [{ redis: Promise.resolve(lonelyClient()) }, /^redis must be/],
    [{ lease: 99 }, /^lease must be whole milliseconds from 100, but got 99/],
    [{ lease: 100.5 }, /^lease must be/],
    [{ lease: Infinity }, /^lease must be/],
    [{ onError: 'log' }, /^onError must be a function/],
  ])('%p is refused at once', (options, message) => {
    expect(() => share(() => 1, options)).toThrow(message)
  })

  test('no options at all is a missing scope', () => {
    expect(() => acrossProcesses()).toThrow(/^scope must be/)
  })

  test.each([undefined, '', 7])('a scope function that returns %p loads nothing', async (who) => {
    const [redis, loader] = [lonelyClient(), jest.fn()]
    await expect(share(loader, { redis, scope: () => who })()).rejects.toThrow(
      /^The result of scope must be/,
    )
    expect(loader).not.toHaveBeenCalled()
    expect(redis.eval).not.toHaveBeenCalled()
  })

  test('a scope function gets the argument and the context, and names the keys', async () => {
    const redis = lonelyClient()
    const scope = (arg, { key }) => `${arg}+${key}`
    await createRegistry().run('k', () => 1, { policies: [acrossProcesses({ redis, scope })] })
    expect(redis.eval.mock.calls[0][1].keys[0]).toBe('redux-inflight:1:{["k+k","k"]}:lease')
  })
})

describe('with Redis down', () => {
  const redis = { ...lonelyClient(), isReady: false }

  test('it reports to the console by default, and queues no command', async () => {
    const log = jest.spyOn(console, 'error').mockImplementation()
    expect(await share(() => 'local', { redis })()).toBe('local')
    expect(log.mock.calls).toEqual([[new Error('Redis is not connected.')]])
    expect(redis.eval).not.toHaveBeenCalled()
  })

  const bug = new Error('bug')
  function throwBug() {
    throw bug
  }

  test.each([
    ['throws', throwBug],
    ['rejects', () => Promise.reject(bug)],
  ])('an onError that %s is logged, and does not fail the flight', async (_, onError) => {
    const log = jest.spyOn(console, 'error').mockImplementation()
    expect(await share(() => 'local', { redis, onError })()).toBe('local')
    await new Promise(setImmediate)
    expect(log.mock.calls).toEqual([[bug]])
  })
})

test('a cancelled leader leaves no timer, even if its loader never ends', async () => {
  jest.useFakeTimers()
  const call = share(() => new Promise(() => {}))()
  await jest.advanceTimersByTimeAsync(0)
  expect(jest.getTimerCount()).toBe(1)
  call.abort()
  await jest.advanceTimersByTimeAsync(0)
  expect(jest.getTimerCount()).toBe(0)
})

test('renewing the lease of a loader that hangs keeps no process alive', async () => {
  const printed = await inProcess(`
    const { dedupe } = await import('redux-inflight/core')
    const { acrossProcesses } = await import('redux-inflight/redis')
    const redis = { eval: async () => ['lead'], duplicate() {} }
    const hang = () => new Promise(() => console.log('loading'))
    dedupe(hang, { policies: [acrossProcesses({ redis, scope: 'a' })] })()
  `)
  expect(printed).toContain('loading')
})
