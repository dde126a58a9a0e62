/** @jest-environment ./packages/react/test/environment.cjs */
// Faults that the whole-app model has found. Its two storms are in storms.test.tsx.
import { createPagedRequest, createRequest } from 'redux-inflight'
import { useRequest } from 'redux-inflight/react'
import { createStore, forbidLogs, replaceable } from '../../redux/test/stores.js'
import { fakeTimersEachTest, pass, renderHookIn, settle } from './render.js'

fakeTimersEachTest()
forbidLogs()

const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms))

test('gcTime drops an entry that a replaced slice brought back', async () => {
  const store = createStore({ wrap: replaceable })
  const request = createRequest('me', () => 'Ada', { gcTime: 350 })
  await store.dispatch(request())
  const state = store.getState()
  await pass(1000)
  store.dispatch({ type: 'replace', state })
  await pass(1000)
  expect(store.select(request).data).toBeUndefined()
})

test('a page that is added to a restored, invalidated list does not make it fresh', async () => {
  const store = createStore({ wrap: replaceable })
  let version = 1
  const loadPage = async () => (await sleep(20), version)
  const feed = createPagedRequest('feed', loadPage, { firstPage: 0, nextPage: (_, n) => n + 1 })
  const finish = async (thunk) => (await Promise.all([store.dispatch(thunk), pass(100)]))[0]
  await finish(feed())
  version = 2
  store.dispatch(feed.invalidate())
  const state = store.getState()
  await finish(feed())

  store.dispatch(feed.loadNext())
  store.dispatch({ type: 'replace', state })
  await pass(100)
  expect((await finish(feed())).pages[0]).toBe(2)
})

test("a chain's hook loads again when its step is cancelled and then invalidated", async () => {
  const store = createStore()
  const step = createRequest('step', async () => (await sleep(20), 'Ada'))
  const chain = createRequest('chain', async (_, { dispatch }) => `Hi ${await dispatch(step())}`)
  const { result } = renderHookIn(store, () => ({ ...useRequest(chain) }))
  await settle(() => {
    store.dispatch(step.cancel())
    store.dispatch(step.invalidate())
  }, 100)
  expect(result.current.data).toBe('Hi Ada')
})
