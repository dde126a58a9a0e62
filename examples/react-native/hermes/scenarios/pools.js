import { expect } from 'chai'
import { batch, createMutation, createRequest, limit, queue } from 'redux-inflight'
import { slowLoader } from '../harness/loader'
import { failureOf, pass, scenario } from '../harness/scenario'
import { createStore } from '../harness/store'

scenario('a limit holds loads back, and lets the higher priority go first', async () => {
  const { dispatch } = createStore()
  const load = slowLoader()
  const getItem = createRequest('item', load, { policies: [limit(1)] })
  const calls = [0, 1, 5].map((priority) => dispatch(getItem(priority, { priority })))
  await pass(50)
  expect(load.args).to.eql([0])
  await Promise.all(calls)
  expect(load.args).to.eql([0, 5, 1])
})

scenario('a chain within one pool does not deadlock', async () => {
  const { dispatch } = createStore()
  const policies = [limit(1)]
  const getChild = createRequest('child', slowLoader(), { policies })
  const getParent = createRequest('parent', (id, context) => context.dispatch(getChild(id)), {
    policies,
  })
  expect(await Promise.all([dispatch(getParent(1)), dispatch(getParent(2))])).to.eql([1, 2])
})

scenario('a queue sends writes in order, without those that were cancelled', async () => {
  const { dispatch } = createStore()
  const start = Date.now()
  const save = createMutation(
    'save',
    slowLoader(() => Date.now() - start),
    { policies: [queue()] },
  )
  const [first, second, third] = ['a', 'b', 'c'].map((text) => dispatch(save(text)))
  second.abort()
  expect(await Promise.all([first, third])).to.eql([100, 200])
})

scenario('a batch makes one call, and a failed result fails its own key only', async () => {
  const { dispatch } = createStore()
  const load = slowLoader(() => ['Ada', new Error('Gone'), Promise.reject(new Error('Hidden'))])
  const getUser = createRequest('user', batch(load))
  const [found, ...missing] = [1, 2, 3].map((id) => dispatch(getUser(id)))
  const errors = await Promise.all(missing.map(failureOf))
  expect(errors.map(({ message }) => message)).to.eql(['Gone', 'Hidden'])
  expect(await found).to.equal('Ada')
  expect(load.args).to.eql([[1, 2, 3]])
})
