import { createSharedAsyncThunk } from 'redux-inflight'
import { acrossTabs } from 'redux-inflight/tabs'
import { manualLoader } from '../../core/test/loads.js'
import { createPlainStore } from '../../redux/test/stores.js'
import { openTab, tick, withFakeBrowser } from './fakeBrowser.js'

withFakeBrowser()
let loader
beforeEach(() => void (loader = manualLoader()))

const started = () => loader.loads.map(({ arg }) => arg).join('')

/** Opens a tab, and calls a shared thunk there with each of `args`. */
function callInTab(args, create, options) {
  const policies = [acrossTabs({ scope: 'ada' })]
  const getUser = createSharedAsyncThunk('user', create, { policies, ...options })
  const { dispatch } = createPlainStore()
  const tab = openTab()
  return Promise.all([...args].map((arg) => tab.run(() => dispatch(getUser(arg)))))
}

async function payloadsOf(...calls) {
  await tick(20)
  loader.loads.forEach(({ arg, resolve }, index) => resolve(`${arg}${index}`))
  await tick(20)
  return (await Promise.all(calls)).map((actions) => actions.map(({ payload }) => payload).join())
}

test('a run that must start beside an older one of its key loads for its own tab, in turn', async () => {
  const options = { share: 'latest' }
  const first = callInTab('aba', loader, options)
  await tick(20)
  const second = callInTab('bab', loader, options)
  await tick(20)
  expect(started()).toBe('abab')
  expect(await payloadsOf(first, second)).toEqual(['a0,b1,a2', 'b1,a0,b3'])
})

test('so does the run of a thunk that dispatches itself', async () => {
  const policies = [acrossTabs({ scope: 'ada' })]
  let runs = 0
  const getUser = createSharedAsyncThunk(
    'user',
    (id, { dispatch }) => (runs++ ? id : dispatch(getUser(id)).unwrap()),
    { policies },
  )
  const call = openTab().run(() => createPlainStore().dispatch(getUser('a')))
  await tick(20)
  expect(await call).toMatchObject({ type: 'user/fulfilled', payload: 'a' })
})

test('a call that has no key is refused before anything loads', async () => {
  const [{ error }] = await callInTab('a', loader, { share: false })
  expect(error.message).toMatch(/cannot be shared beyond its registry.*Use a request/)
  expect(started()).toBe('')
})
