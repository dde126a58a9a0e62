import { expect } from 'chai'
import { createRequest, createSharedAsyncThunk, whenOnline } from 'redux-inflight'
import { dedupe } from 'redux-inflight/core'
import { acrossTabs } from 'redux-inflight/tabs'
import { slowLoader } from '../harness/loader'
import { scenario } from '../harness/scenario'
import { createStore } from '../harness/store'

scenario('callers share one load, and later ones get the stored result', async () => {
  const { dispatch, read } = createStore()
  const load = slowLoader((id) => ({ id }))
  const getUser = createRequest('user', load)
  const calls = [dispatch(getUser(1)), dispatch(getUser(1))]
  expect(read(getUser, 1).isFetching).to.equal(true)
  expect(await Promise.all(calls)).to.eql([{ id: 1 }, { id: 1 }])
  expect(await dispatch(getUser(1))).to.equal(read(getUser, 1).data)
  expect(load.args).to.eql([1])
})

scenario('a reload with an equal result keeps the stored object', async () => {
  const { dispatch, read } = createStore()
  const getUser = createRequest(
    'user',
    slowLoader((id, count) => ({ tags: [{ id }], count })),
  )
  const before = await dispatch(getUser(1))
  await dispatch(getUser(1, { force: true }))
  expect(read(getUser, 1).data.count).to.equal(2)
  expect(read(getUser, 1).data.tags).to.equal(before.tags)
})

scenario('shared thunks share one load', async () => {
  const { dispatch } = createStore()
  const load = slowLoader()
  const fetchUser = createSharedAsyncThunk('user', load)
  const calls = [dispatch(fetchUser(1)), dispatch(fetchUser(1))]
  calls[0].abort()
  expect((await calls[0]).meta.aborted).to.equal(true)
  expect(await calls[1].unwrap()).to.equal(1)
  expect(load.args).to.eql([1])
})

scenario('a function shares its calls without a store', async () => {
  const load = slowLoader()
  const getUser = dedupe(load)
  expect(await Promise.all([getUser(1), getUser(1)])).to.eql([1, 1])
  expect(load.args).to.eql([1])
})

scenario('policies that look for a browser load at once', async () => {
  const policies = [whenOnline(), acrossTabs({ scope: () => 'app' })]
  const getUser = createRequest('user', slowLoader(), { policies })
  expect(await createStore().dispatch(getUser(1))).to.equal(1)
})
