import { expect } from 'chai'
import { createElement, Suspense } from 'react'
import { Provider } from 'react-redux'
import { create } from 'react-test-renderer'
import { createRequest } from 'redux-inflight'
import { useRequest, useSuspenseRequest } from 'redux-inflight/react'
import { slowLoader } from '../harness/loader'
import { pass, scenario } from '../harness/scenario'
import { createStore } from '../harness/store'

// Without this, the test renderer warns in development that it is deprecated.
globalThis.IS_REACT_NATIVE_TEST_ENVIRONMENT = true

function render(store, Screen) {
  const screen = createElement(Suspense, { fallback: 'Waiting' }, createElement(Screen))
  return create(createElement(Provider, { store }, screen), { unstable_isConcurrent: true })
}

scenario('a hook loads, follows an invalidation, polls, and stops on unmounting', async () => {
  const store = createStore()
  const load = slowLoader((_arg, count) => `load ${count}`)
  const getNews = createRequest('news', load)
  // The last three look for a window and a document that are not there.
  const options = {
    pollingInterval: 5000,
    pollWhenHidden: false,
    refetchOnFocus: true,
    refetchOnReconnect: true,
  }
  const warnings = []
  console.warn = (message) => warnings.push(message)
  const screen = render(store, function News() {
    return useRequest(getNews, undefined, options).data ?? null
  })
  await pass(500)
  expect(screen.toJSON()).to.equal('load 1')
  store.dispatch(getNews.invalidate())
  await pass(500)
  expect(screen.toJSON()).to.equal('load 2')
  await pass(5000)
  expect(screen.toJSON()).to.equal('load 3')
  screen.unmount()
  await pass(20_000)
  expect(load.args).to.have.length(3)
  expect(warnings).to.have.length(__DEV__ ? 2 : 0)
})

scenario('a hook suspends until its one load is in', async () => {
  const load = slowLoader(() => 'Ada')
  const getUser = createRequest('user', load)
  const screen = render(createStore(), function User() {
    return useSuspenseRequest(getUser, 1).data
  })
  await pass(50)
  expect(screen.toJSON()).to.equal('Waiting')
  await pass(1000)
  expect(screen.toJSON()).to.equal('Ada')
  expect(load.args).to.eql([1])
  screen.unmount()
})
