import { expect } from 'chai'
import { createRequest, isCancelled } from 'redux-inflight'
import { persistReducer, persistStore } from 'redux-persist'
import { slowLoader } from '../harness/loader'
import { failureOf, pass, scenario } from '../harness/scenario'
import { createStore, loggedOut } from '../harness/store'

/** Starts the app on a disk that outlasts it. */
async function launch(disk) {
  const storage = {
    getItem: async (key) => disk.get(key),
    setItem: async (key, text) => void disk.set(key, text),
    removeItem: async (key) => void disk.delete(key),
  }
  const store = createStore((reducer) => persistReducer({ key: 'app', storage }, reducer))
  await new Promise((resolve) => persistStore(store, null, resolve))
  return store
}

scenario('results and their chains outlast a restart', async () => {
  const disk = new Map()
  const getA = createRequest(
    'a',
    slowLoader((_arg, count) => count),
  )
  const getB = createRequest('b', async (_arg, { dispatch }) => `b${await dispatch(getA())}`)
  await (await launch(disk)).dispatch(getB())
  await pass(100)

  const { dispatch } = await launch(disk)
  expect(await dispatch(getB())).to.equal('b1')
  dispatch(getA.invalidate())
  expect(await dispatch(getB())).to.equal('b2')
})

scenario('a load that was under way is not fetching after a restart', async () => {
  const disk = new Map()
  const getUser = createRequest('user', () => new Promise(() => {}))
  ;(await launch(disk)).dispatch(getUser(1))
  await pass(100)
  expect(disk.get('persist:app')).to.contain('user(1)')
  expect((await launch(disk)).read(getUser, 1).isFetching).to.equal(false)
})

scenario('a logout cancels loads, and empties the store and the disk', async () => {
  const disk = new Map()
  const { dispatch, read } = await launch(disk)
  const getUser = createRequest(
    'user',
    slowLoader((id) => `secret ${id}`),
  )
  await dispatch(getUser(1))
  const late = failureOf(dispatch(getUser(2)))
  await pass(50)
  expect(disk.get('persist:app')).to.contain('secret')

  dispatch(loggedOut())
  expect(isCancelled(await late)).to.equal(true)
  await pass(200)
  expect([read(getUser, 1).data, read(getUser, 2).data]).to.eql([undefined, undefined])
  expect(disk.get('persist:app')).not.to.contain('secret')
})
