import { afterEach, beforeEach, describe, expect, jest, test } from '@jest/globals'
import { configureStore } from '@reduxjs/toolkit'
import {
  batch,
  createInflightMiddleware,
  createMutation,
  createRegistry,
  dedupe,
  inflightReducer,
} from 'redux-inflight'
import { acrossTabs } from 'redux-inflight/tabs'

const policies = [acrossTabs({ scope: 'ada' })]

const originals = Object.getOwnPropertyDescriptors(globalThis)
beforeEach(() => void (globalThis.isSecureContext = true))
afterEach(() => {
  for (const name of ['navigator', 'BroadcastChannel', 'isSecureContext']) {
    Reflect.deleteProperty(globalThis, name)
    if (originals[name]) Object.defineProperty(globalThis, name, originals[name])
  }
})

describe('where an API is missing', () => {
  test.each([
    ['navigator', { navigator: undefined }],
    ['Web Locks', { navigator: {} }],
    ['BroadcastChannel', { navigator: { locks: {} }, BroadcastChannel: undefined }],
  ])('without %s, callers still share one local load', async (_, globals) => {
    for (const [name, value] of Object.entries(globals)) {
      Object.defineProperty(globalThis, name, { value, configurable: true })
    }
    const load = jest.fn((id: string) => `user ${id}`)
    const get = dedupe(load, { policies })

    expect(await Promise.all([get('1'), get('1')])).toEqual(['user 1', 'user 1'])
    expect(load).toHaveBeenCalledTimes(1)
  })
})

test('a server that has Web Locks takes none, since its stores belong to different users', async () => {
  const locks = { request: jest.fn() }
  Object.defineProperty(globalThis, 'navigator', { value: { locks }, configurable: true })
  delete globalThis.isSecureContext
  const calls = ['ada', 'bob'].map((user) => dedupe(() => user, { policies })('me'))

  expect(await Promise.all(calls)).toEqual(['ada', 'bob'])
  expect(locks.request).not.toHaveBeenCalled()
})

// The tests with real locks and several tabs are the *.e2e.ts files.
describe('a tab on its own', () => {
  const locks = { request: async (_name, _options, hold) => hold(), query: async () => ({}) }
  function share(result) {
    Object.defineProperty(globalThis, 'navigator', { value: { locks }, configurable: true })
    return dedupe(() => result, { policies })('id')
  }

  test('gets its result, if a clone of it would be faithful', async () => {
    const result = [undefined, NaN, 1n, new Date(5), new Map([[1, new Set()]]), new Uint8Array(1)]
    expect(await share(result)).toBe(result)
  })

  test.each([
    ['result.0.1 is a function', new Map([['greet', () => {}]])],
    ['result.0 is an instance of URL', new Set([new URL('https://example.com')])],
    ['result.0 is past the limit of 4 MiB', new Uint8Array(5 * 2 ** 20).subarray(0, 1)],
  ])('is told when %s, as it would be beside other tabs', async (problem, result) => {
    await expect(share(result)).rejects.toThrow(`as a message between tabs: ${problem}`)
  })

  test('is told of a proxy, which only cloning reveals', async () => {
    await expect(share(new Proxy({}, {}))).rejects.toThrow('such as a Proxy, cannot be cloned')
  })
})

describe('misuse', () => {
  test.each([undefined, {}, { scope: '' }, { scope: 7 }])('%j has no scope', (options) => {
    expect(() => acrossTabs(options as never)).toThrow(/^scope must be a non-empty string/)
  })

  test.each([undefined, '', 7])(
    'a scope that returns %j fails the flight unloaded',
    async (who) => {
      const load = jest.fn(() => 'secret')
      const get = dedupe(load, { policies: [acrossTabs({ scope: () => who as string })] })

      await expect(get()).rejects.toThrow(/^The result of scope must be a non-empty string/)
      expect(load).not.toHaveBeenCalled()
    },
  )

  test('a mutation is refused, and writes nothing', async () => {
    const requests = createRegistry()
    const store = configureStore({
      reducer: { inflight: inflightReducer },
      middleware: (getDefault) =>
        getDefault({ thunk: { extraArgument: { requests } } }).prepend(
          createInflightMiddleware(requests),
        ),
    })
    const write = jest.fn((name: string) => name)
    const rename = createMutation('rename', write, { policies })

    await expect(store.dispatch(rename('Ada'))).rejects.toThrow(/^rename.* cannot be shared/)
    expect(write).not.toHaveBeenCalled()
  })

  test("a batch's own call is refused", async () => {
    const load = jest.fn((ids: string[]) => ids)
    const get = dedupe(batch(load, { policies }))

    await expect(get('1')).rejects.toThrow(/^batch#\d+ cannot be shared/)
    expect(load).not.toHaveBeenCalled()
  })
})
