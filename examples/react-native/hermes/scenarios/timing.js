import { expect } from 'chai'
import {
  createRequest,
  debounce,
  isCancelled,
  latest,
  retry,
  throttle,
  timeout,
  TimeoutError,
} from 'redux-inflight'
import { slowLoader } from '../harness/loader'
import { fetchJson, serve } from '../harness/network'
import { failureOf, pass, scenario } from '../harness/scenario'
import { createStore } from '../harness/store'

scenario('a lost connection is retried, and Retry-After sets the wait', async () => {
  const replies = [undefined, { status: 503, headers: 'Retry-After: 7' }, { body: 'Ada' }]
  const sent = serve((count) => replies[count - 1])
  const getUser = createRequest('user', fetchJson, { policies: [retry()] })
  expect(await createStore().dispatch(getUser(1))).to.equal('Ada')
  expect(sent[2].sentAt - sent[1].sentAt).to.be.within(7100, 7110)
})

scenario('a 404 is stored and not retried', async () => {
  const { dispatch, read } = createStore()
  const sent = serve(() => ({ status: 404 }))
  const getUser = createRequest('user', fetchJson, { policies: [retry()] })
  await failureOf(dispatch(getUser(1)))
  expect(read(getUser, 1).error).to.eql({ name: 'Error', message: 'Refused', status: 404 })
  expect(sent).to.have.length(1)
})

scenario('a timeout aborts the fetch, is retried, and is stored as a failure', async () => {
  const { dispatch, read } = createStore()
  const sent = serve(() => ({ body: 'Ada' }))
  const getUser = createRequest('user', fetchJson, {
    policies: [retry({ attempts: 2 }), timeout(50)],
  })
  const error = await failureOf(dispatch(getUser(1)))
  expect(error).to.be.instanceOf(TimeoutError)
  expect(isCancelled(error)).to.equal(false)
  expect(read(getUser, 1).error.name).to.equal('TimeoutError')
  expect(sent.map(({ wasAborted }) => wasAborted)).to.eql([true, true])
})

scenario("a loader's signal tells a timeout from a cancellation", async () => {
  const load = slowLoader()
  const getUser = createRequest('user', load, { policies: [timeout(50)] })
  await failureOf(createStore().dispatch(getUser(1)))
  expect(load.signals[0].reason).to.be.instanceOf(TimeoutError)
})

scenario('typing searches for the last text only', async () => {
  const { dispatch } = createStore()
  const load = slowLoader()
  const search = createRequest('search', load, { policies: [latest(), debounce(200)] })
  for (const text of ['a', 'ab', 'abc']) {
    dispatch(search(text))
    await pass(50)
  }
  await pass(1000)
  expect(load.args).to.eql(['abc'])
})

scenario('throttling loads the first and the last', async () => {
  const { dispatch, requests } = createStore()
  const load = slowLoader()
  const getTile = createRequest('tile', load, { policies: [throttle(500)] })
  for (const id of [1, 2, 3]) dispatch(getTile(id))
  await requests.idle()
  expect(load.args).to.eql([1, 3])
})
