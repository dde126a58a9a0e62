/** @jest-environment ./packages/react/test/environment.cjs */
import { Suspense } from 'react'
import { createRequest, resetRequests } from 'redux-inflight'
import { useSuspenseRequest, useSuspenseRequests } from 'redux-inflight/react'
import { manualLoader } from '../../core/test/loads.js'
import { createStore, forbidLogs } from '../../redux/test/stores.js'
import { fakeTimersEachTest, renderIn, settle } from './render.js'

forbidLogs()
fakeTimersEachTest()
let store, loads, getA
beforeEach(() => {
  const loader = manualLoader()
  store = createStore()
  loads = loader.loads
  getA = createRequest('a', loader, { gcTime: 100 })
  store.dispatch(getA.setData(1, 'x'))
})

async function mount(A) {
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
  return view
}

test('a reset suspends a component that does not read data', async () => {
  const { container } = await mount(() => typeof useSuspenseRequest(getA, 1).refetch)
  await settle(() => store.dispatch(resetRequests()))
  expect(container.textContent).toBe('Loading')
})

test('a result that a list kept while it waited goes by gcTime after the unmount', async () => {
  const { container, unmount } = await mount(() =>
    useSuspenseRequests(getA, [1, 2]).map(({ data }) => data),
  )
  await settle(() => loads[0].resolve('y'))
  expect(container.textContent).toBe('xy')
  await settle(unmount, 2000)
  expect(store.select(getA, 1).data).toBeUndefined()
})
