import { afterEach, describe, expect, jest, test } from '@jest/globals'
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

describe('where an API is missing', () => {
  const originals = Object.getOwnPropertyDescriptors(globalThis)
  afterEach(() => {
    for (const name of ['navigator', 'BroadcastChannel']) {
      Reflect.deleteProperty(globalThis, name)
      if (originals[name]) Object.defineProperty(globalThis, name, originals[name])
    }
  })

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
