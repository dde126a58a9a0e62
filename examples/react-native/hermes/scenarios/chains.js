import { expect } from 'chai'
import { createRequest, CycleError, invalidateRequests, isCancelled } from 'redux-inflight'
import { slowLoader } from '../harness/loader'
import { failureOf, pass, scenario } from '../harness/scenario'
import { createStore } from '../harness/store'

function declareChain() {
  const loadA = slowLoader((_id, count) => `a${count}`)
  const loadB = slowLoader((a) => `b of ${a}`)
  const getA = createRequest('a', loadA, { tags: ['a'] })
  const getB = createRequest('b', loadB)
  const getBoth = createRequest('both', async (id, { dispatch }) =>
    dispatch(getB(await dispatch(getA(id)))),
  )
  return { loadA, loadB, getA, getBoth }
}

scenario('cancelling a chain spares a step that someone else waits for', async () => {
  const { dispatch } = createStore()
  const { loadB, getA, getBoth } = declareChain()
  const a = dispatch(getA(1))
  const both = failureOf(dispatch(getBoth(1)))
  dispatch(getBoth.cancel(1))
  expect(await a).to.equal('a1')
  expect(isCancelled(await both)).to.equal(true)
  await pass(200)
  expect(loadB.args).to.eql([])
})

scenario('cancelling a chain aborts the step that only it waits for', async () => {
  const { dispatch, requests } = createStore()
  const { loadB, getBoth } = declareChain()
  dispatch(getBoth(1))
  await pass(150)
  dispatch(getBoth.cancel(1))
  await requests.idle()
  expect(loadB.signals[0].aborted).to.equal(true)
})

scenario('invalidation follows a chain', async () => {
  const { dispatch } = createStore()
  const { getBoth } = declareChain()
  expect(await dispatch(getBoth(1))).to.equal('b of a1')
  dispatch(invalidateRequests({ tags: ['a'] }))
  expect(await dispatch(getBoth(1))).to.equal('b of a2')
  expect(await dispatch(getBoth(1, { force: 'deep' }))).to.equal('b of a3')
})

scenario('a cycle fails with its path', async () => {
  const getStep = createRequest('step', async (n, { dispatch }) => {
    await pass(10)
    return dispatch(getStep((n + 1) % 3))
  })
  const error = await failureOf(createStore().dispatch(getStep(0)))
  expect(error).to.be.instanceOf(CycleError)
  expect(error.path).to.eql(['step(2)', 'step(0)', 'step(1)', 'step(2)'])
})
