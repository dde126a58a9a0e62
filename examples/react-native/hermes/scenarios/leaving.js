import { expect } from 'chai'
import { cancelRequests, createRequest, isCancelled, retry, timeout } from 'redux-inflight'
import { slowLoader } from '../harness/loader'
import { fetchJson, serve } from '../harness/network'
import { failureOf, pass, scenario } from '../harness/scenario'
import { createStore } from '../harness/store'

scenario('a joiner still gets the data after the first caller leaves', async () => {
  const { dispatch } = createStore()
  serve(() => ({ body: 'Ada' }))
  const getUser = createRequest('user', fetchJson)
  const controller = new AbortController()
  const first = dispatch(getUser(1, { signal: controller.signal }))
  const second = dispatch(getUser(1))
  controller.abort()
  expect(isCancelled(await failureOf(first))).to.equal(true)
  expect(await second).to.equal('Ada')
})

scenario('the last caller to leave aborts the fetch, and no error is stored', async () => {
  const { dispatch, read } = createStore()
  const sent = serve(() => ({ body: 'Ada' }))
  const getUser = createRequest('user', fetchJson, { policies: [retry()] })
  const call = dispatch(getUser(1))
  await pass(50)
  call.abort()
  await pass(5000)
  expect(sent.map(({ wasAborted }) => wasAborted)).to.eql([true])
  expect(read(getUser, 1).isFetching).to.equal(false)
  expect(read(getUser, 1).error).to.equal(undefined)
})

scenario('a cancel action stops every caller, and the late reply is ignored', async () => {
  const { dispatch, read } = createStore()
  const getUser = createRequest('user', slowLoader())
  const failures = [dispatch(getUser(1)), dispatch(getUser(1))].map(failureOf)
  dispatch(cancelRequests())
  expect((await Promise.all(failures)).map(isCancelled)).to.eql([true, true])
  await pass(200)
  expect(read(getUser, 1).data).to.equal(undefined)
})

scenario("a loader's signal says why it was aborted", async () => {
  const load = slowLoader()
  const getUser = createRequest('user', load, { policies: [timeout(500)] })
  const call = createStore().dispatch(getUser(1))
  call.abort('Left the screen')
  await pass(1)
  expect(load.signals[0].reason).to.include({ name: 'AbortError', message: 'Left the screen' })
})

scenario('a signal that is first read after the abort has its reason too', async () => {
  let reason
  const getUser = createRequest('user', async (_id, context) => {
    await pass(100)
    reason = context.signal.reason
  })
  createStore().dispatch(getUser(1)).abort('Left the screen')
  await pass(200)
  expect(reason).to.include({ message: 'Left the screen' })
})
