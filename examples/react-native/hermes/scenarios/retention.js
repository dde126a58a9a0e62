import { expect } from 'chai'
import { createRequest } from 'redux-inflight'
import { slowLoader } from '../harness/loader'
import { pass, scenario } from '../harness/scenario'
import { createStore } from '../harness/store'

scenario('a result goes stale, and is dropped once unused for its gcTime', async () => {
  const { dispatch, read } = createStore()
  const getCount = createRequest(
    'count',
    slowLoader((_arg, count) => count),
    { staleTime: 1000, gcTime: 10_000 },
  )
  await dispatch(getCount())
  await pass(900)
  expect(await dispatch(getCount())).to.equal(1)
  await pass(200)
  expect(await dispatch(getCount())).to.equal(2)
  await pass(9000)
  expect(read(getCount).data).to.equal(2)
  await pass(5000)
  expect(read(getCount).data).to.equal(undefined)
})

scenario('maxEntries drops the oldest results', async () => {
  const { dispatch, read } = createStore()
  const getItem = createRequest('item', slowLoader(), { maxEntries: 20 })
  const ids = Array.from({ length: 50 }, (_, id) => id)
  for (const id of ids) await dispatch(getItem(id))
  await pass(1000)
  expect(ids.filter((id) => read(getItem, id).data === id)).to.eql(ids.slice(30))
})
