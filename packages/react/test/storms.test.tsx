/** @jest-environment ./packages/react/test/environment.cjs */
import { configureStore } from '@reduxjs/toolkit'
import { Suspense } from 'react'
import {
  createInflightMiddleware,
  createMutation,
  createRegistry,
  createRequest,
  inflightReducer,
} from 'redux-inflight'
import { useRequest, useSuspenseRequest } from 'redux-inflight/react'
import { manualLoader } from '../../core/test/loads.js'
import { requireNatively } from '../../core/test/requireNatively.js'
import { loggedOut } from '../../redux/test/logouts.js'
import { createStore, forbidLogs } from '../../redux/test/stores.js'
import { fakeTimersEachTest, renderHookIn, renderIn, settle } from './render.js'

const { ActionCreators, instrument } = requireNatively('@redux-devtools/instrument')
const logged = forbidLogs()
fakeTimersEachTest()
let store, count
beforeEach(() => {
  store = createStore({ resetOn: loggedOut })
  count = 0
})

/** A request whose server takes a moment, and then does what `reply` does. */
const served = (name, reply, { latency = 2, ...options } = {}) =>
  createRequest(
    name,
    async (_, context) => {
      count++
      await new Promise((resolve) => setTimeout(resolve, latency))
      return context.signal.aborted || reply(context)
    },
    options,
  )
const refuse = () => Promise.reject({ status: 401 })
const mount = (request) => renderHookIn(store, () => ({ ...useRequest(request) }))

/** One timer at a time, since `act` holds renders back until it ends. */
async function pass(ms) {
  let isOver = false
  setTimeout(() => (isOver = true), ms)
  while (!isOver) await settle(() => jest.advanceTimersToNextTimer(), 0)
}

/** Checks that a loop slows down, and that one warning names the key and the cause. */
async function expectBackoff(atFirst, cause) {
  await pass(500)
  expect(count).toBeLessThanOrEqual(atFirst)
  const early = count
  await pass(120_000)
  // 1, 2, 4, 8 and 16 seconds, and then 30 each time.
  expect(count - early).toBeGreaterThanOrEqual(5)
  expect(count - early).toBeLessThanOrEqual(8)
  expect(logged.splice(0)).toEqual([expect.stringMatching(cause)])
}

describe('a loader that renews its token', () => {
  let tokens, getToken
  beforeEach(() => {
    tokens = 0
    getToken = createRequest('token', () => ++tokens)
  })

  test.each([
    ['by an invalidation', () => getToken.invalidate()],
    [
      'by a write',
      () => createMutation('renew', () => {}, { invalidates: { key: getToken.key() } })(),
    ],
  ])('%s does so once, and then fails, if the 401 lasts', async (_, renew) => {
    let healthyLoads = 0
    const getHealthy = createRequest('healthy', (_, c) => (healthyLoads++, c.dispatch(getToken())))
    const getSecret = served('secret', async ({ dispatch }) => {
      await dispatch(getToken())
      await dispatch(renew())
      await dispatch(getToken())
      return refuse()
    })
    const getPage = createRequest('page', async (_, { dispatch }) => {
      await dispatch(getToken())
      return dispatch(getSecret())
    })
    mount(getHealthy)
    const hooks = [mount(getSecret), mount(getPage)]
    await pass(500)
    expect([tokens, count, healthyLoads]).toEqual([2, 1, 2])
    for (const { result } of hooks)
      expect(result.current).toMatchObject({ isFetching: false, error: { status: 401 } })
  })

  test("behind the library's back, through the store, backs off", async () => {
    mount(
      served('secret', async ({ dispatch }) => {
        await dispatch(getToken())
        store.dispatch(getToken.invalidate())
        return refuse()
      }),
    )
    await expectBackoff(5, /secret\(undefined\).*keeps failing/)
  })
})

describe('a 401 that logs out while the hook stays mounted', () => {
  test.each([
    ["the loader's dispatch", ({ dispatch }) => dispatch(loggedOut())],
    ['an interceptor', () => store.dispatch(loggedOut())],
  ])('through %s backs off', async (_, logOut) => {
    mount(served('me', logOut))
    await expectBackoff(4, /me\(undefined\).*reset/)
  })

  test('backs off under Suspense too', async () => {
    const getMe = served('me', () => store.dispatch(loggedOut()))
    const Me = () => useSuspenseRequest(getMe).data
    await settle(
      () =>
        renderIn(
          store,
          <Suspense>
            <Me />
          </Suspense>,
        ),
      0,
    )
    await expectBackoff(4, /me\(undefined\).*reset/)
  })

  test('does not make the next user wait', async () => {
    let isLoggedIn = false
    const { result } = mount(served('me', () => (isLoggedIn ? 'Bob' : store.dispatch(loggedOut()))))
    await pass(40_000)
    isLoggedIn = true
    await settle(() => store.dispatch(loggedOut()))
    expect([result.current.data, logged.splice(0).length]).toEqual(['Bob', 1])
  })
})

describe('a child that mounts when its key has settled', () => {
  function mountPair(request, isChildShown) {
    const Child = () => <i>{useRequest(request).error?.status}</i>
    const Parent = () => isChildShown({ ...useRequest(request) }) && <Child />
    return renderIn(store, <Parent />)
  }

  test('backs off from a failing key, and shows the error meanwhile', async () => {
    const { container } = mountPair(
      served('a', refuse, { latency: 20 }),
      ({ data, error }) => data || error,
    )
    await pass(500)
    expect(container.textContent).toBe('401')
    await expectBackoff(4, /a\(undefined\).*keeps failing/)
  })

  test('backs off from a key that is stale at once', async () => {
    mountPair(
      served('a', () => count, { staleTime: 0, latency: 20 }),
      ({ isFetching }) => !isFetching,
    )
    await expectBackoff(12, /a\(undefined\).*hides its children/)
  })
})

describe('a key that succeeds and undoes itself backs off', () => {
  test('when its loader invalidates it', async () => {
    const getA = served('a', ({ dispatch }) => void dispatch(getA.invalidate()))
    mount(getA)
    await expectBackoff(5, /a\(undefined\).*Its own load/)
  })

  test('when a middleware invalidates it on its result', async () => {
    const getA = served('a', () => 'v')
    const invalidator = (api) => (next) => (action) => {
      next(action)
      if (getA.fulfilled.match(action)) api.dispatch(getA.invalidate())
    }
    store = createStore({ middleware: [invalidator] })
    mount(getA)
    await expectBackoff(4, /a\(undefined\).*Its own load/)
  })

  test('when an interceptor invalidates it on each reply', async () => {
    const getA = served('a', () => void store.dispatch(getA.invalidate()))
    mount(getA)
    await expectBackoff(21, /a\(undefined\).*interceptor/)
  })

  test('when two keys invalidate each other', async () => {
    const getA = served('a', ({ dispatch }) => void dispatch(getB.invalidate()))
    const getB = served('b', ({ dispatch }) => void dispatch(getA.invalidate()))
    mount(getA)
    await pass(20)
    mount(getB)
    await pass(500)
    expect(count).toBeLessThanOrEqual(12)
    expect(logged.splice(0)).toContainEqual(expect.stringMatching(/Its own load/))
  })
})

describe('no delay', () => {
  test('for an explicit call on a key that backs off, whose success ends the back-off', async () => {
    let reply = refuse
    const getA = served('a', () => reply())
    const { result } = mount(getA)
    for (let i = 0; i < 10; i++) await settle(() => store.dispatch(getA.invalidate()))
    expect([count, logged.splice(0).length]).toEqual([4, 1])
    reply = () => count
    await settle(result.current.refetch)
    await settle(() => store.dispatch(getA.invalidate()))
    await pass(5000)
    expect([result.current.data, count]).toEqual([6, 6])
  })

  test('for a healthy key that is invalidated again and again', async () => {
    const getA = served('a', () => count)
    mount(getA)
    await settle()
    for (let i = 0; i < 100; i++) await settle(() => store.dispatch(getA.invalidate()))
    expect(count).toBe(101)
  })

  test('for a key that writes invalidate during each of its loads', async () => {
    const loader = manualLoader()
    const save = createMutation('save', () => {}, { invalidates: { typePrefix: 'a' } })
    mount(createRequest('a', loader))
    for (let i = 0; i < 50; i++) {
      await settle(() => store.dispatch(save()))
      await settle(() => loader.loads[i].resolve(i))
    }
    expect(loader.loads).toHaveLength(51)
  })

  test('and no warning, for a key under a stream of news', async () => {
    const getA = served('a', () => count)
    mount(getA)
    for (let i = 0; i < 400; i++) await settle(() => store.dispatch(getA.invalidate()), 1)
    expect(count).toBeGreaterThan(170)
  })
})

test('a hook that unmounts while it is held back leaves no timer', async () => {
  const { unmount } = mount(served('me', () => store.dispatch(loggedOut())))
  await pass(100)
  await settle(unmount, 100)
  expect([jest.getTimerCount(), logged.splice(0).length]).toEqual([0, 1])
})

test('a suspended component loads at most once while Redux DevTools shows the first state', async () => {
  const requests = createRegistry()
  store = configureStore({
    reducer: { inflight: inflightReducer },
    middleware: (getDefault) =>
      getDefault({ thunk: { extraArgument: { requests } } }).prepend(
        createInflightMiddleware(requests),
      ),
    enhancers: (getDefault) => getDefault().concat(instrument()),
    devTools: false,
  })
  const getA = served('a', () => 'v')
  const A = () => useSuspenseRequest(getA).data
  let view
  await settle(
    () =>
      (view = renderIn(
        store,
        <Suspense fallback="Loading">
          <A />
        </Suspense>,
      )),
  )
  await settle()
  const jumpTo = (index) => store.liftedStore.dispatch(ActionCreators.jumpToState(index))
  const latest = store.liftedStore.getState().currentStateIndex

  await settle(() => jumpTo(0))
  await pass(500)
  await pass(60_000)
  expect(view.container.textContent).toBe('Loading')
  expect(count).toBeLessThanOrEqual(2)
  await settle(() => jumpTo(latest))
  expect(view.container.textContent).toBe('v')
})
