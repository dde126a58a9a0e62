/** @jest-environment ./packages/react/test/environment.cjs */
import { createMutation, createRequest, resetRequests } from 'redux-inflight'
import { useMutation } from 'redux-inflight/react'
import { createPlainStore, forbidLogs, replaceable } from '../../redux/test/stores.js'
import { fakeTimersEachTest, renderHookIn, settle } from './render.js'

const logged = forbidLogs()
fakeTimersEachTest()
let store, save
beforeEach(() => {
  store = createPlainStore({ wrap: replaceable })
  save = createMutation('save', () => 'saved')
})
const mount = (options) => renderHookIn(store, () => ({ ...useMutation(save, options) })).result

function savedState() {
  const other = createPlainStore()
  other.dispatch(createRequest('a', () => {}).setData(1, 'v'))
  return other.getState()
}

describe("a write's outcome", () => {
  test.each([
    ['goes with a logout', () => resetRequests(), 'idle'],
    ['stays after a reset of some keys', () => resetRequests({ typePrefix: 'a' }), 'success'],
    [
      'stays when the state is replaced',
      () => ({ type: 'replace', state: savedState() }),
      'success',
    ],
  ])('%s', async (_, action, status) => {
    const result = mount()
    await settle(result.current.mutate)
    await settle(() => store.dispatch(action()))
    expect(result.current.status).toBe(status)
  })
})

describe('a callback in the wrong place', () => {
  test.each(['onSuccess', 'onError', 'onSettled', 'onMutate'])(
    '%s gets a warning that says where it goes',
    (name) => {
      mount({ [name]() {} })
      expect(logged.splice(0)).toEqual([
        expect.stringMatching(`\`${name}\` is ignored. Give it to createMutation`),
      ])
    },
  )

  test('is not taken for a field with a similar name', async () => {
    const result = mount()
    await settle(() => result.current.mutate(1, { buttonError: 1, onErrorPage: true }))
    expect(logged).toEqual([])
  })

  test('gets no warning in production', async () => {
    jest.replaceProperty(process.env, 'NODE_ENV', 'production')
    const result = mount()
    await settle(() => result.current.mutate(1, { onSuccess() {} }))
    expect([result.current.data, logged]).toEqual(['saved', []])
  })
})
