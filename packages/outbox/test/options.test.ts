import { createMutation } from 'redux-inflight'
import { createOutbox, withServerIds } from 'redux-inflight/outbox'
import { forbidLogs } from '../../redux/test/stores.js'
import { createStorage } from './app.js'
import { inProduction, storeWith } from './helpers.js'

const logged = forbidLogs()

const save = createMutation('save', () => {})
const create = (options) =>
  createOutbox({ storage: createStorage(), scope: () => 1, mutations: [], ...options })

test.each([
  [{ storage: { getItem() {}, setItem() {} } }, 'storage.removeItem must be a function'],
  [{ scope: undefined }, 'scope must be a function'],
  [{ mutations: save }, 'mutations must be an array'],
  [{ mutations: ['save'] }, 'A mutation of an outbox must be'],
  [{ mutations: [save, withServerIds(save, () => [])] }, 'List each once'],
  [{ name: 7 }, 'name must be a string with no colon'],
  [{ name: 'my:drafts' }, 'name must be a string with no colon'],
  [{ online: {} }, 'online must be a source'],
  [{ onFailure: 'retry' }, 'onFailure must be a function'],
  [{ sendTimeout: -1 }, 'sendTimeout must be milliseconds'],
  [{ maxWrites: 1.5 }, 'maxWrites must be a whole number'],
  [{ maxSize: 0 }, 'maxSize must be a whole number'],
])('the error for a bad option names it (%#)', (option, message) => {
  expect(() => create(option)).toThrow(message)
})

test.each([
  [() => createOutbox(), 'The argument of createOutbox() must be options'],
  [() => withServerIds(save), 'The second argument of withServerIds() must be a function'],
  [() => create().subscribe(), 'A listener must be a function'],
])('the error for a missing argument names it (%#)', (call, message) => {
  expect(call).toThrow(message)
})

test.each(['retry', 'discard'])('%s takes a write’s id, and not the write', (method) => {
  const { dispatch, outbox } = storeWith([])
  expect(() => dispatch(outbox[method]({ id: 'a' }))).toThrow(
    `The argument of ${method}() must be a write's id`,
  )
})

test('development warns of an option that is misspelt', () => {
  create({ maxWrite: 10 })
  expect(logged.splice(0)).toEqual([
    expect.stringMatching('The outbox has no option `maxWrite`.* Did you mean `maxWrites`'),
  ])
})

test('production ignores an unknown option without a word', () => {
  inProduction()
  create({ maxLength: 10 })
  expect(logged).toEqual([])
})
