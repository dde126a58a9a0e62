import fc from 'fast-check'
import { kinds } from './kinds.js'

const upTo = (max) => fc.noBias(fc.nat(max))
const oneOf = (...values) => fc.noBias(fc.constantFrom(...values))
const step = (name, fields = {}) =>
  fc.record({ do: fc.constant(name), ...fields }, { noNullPrototype: true })
const weighted = (...choices) =>
  fc.oneof(...choices.map(([weight, arbitrary]) => ({ weight, arbitrary })))

// `kind` indexes the schedule's cast. Callers and loads are counted back from the newest.
const target = { kind: upTo(5), id: oneOf(0, 0, 0, 1, 1, 2) }
const recent = oneOf(0, 0, 0, 1, 1, 2, 3)
const filter = { ...target, by: oneOf('key', 'key', 'key', 'typePrefix', 'tag', 'both', 'all') }
const option = oneOf(...Array(5).fill('none'), 'force', 'force', 'signal', 'urgent', 'ignored')

const action = weighted(
  [20, step('call', { ...target, option })],
  [
    12,
    step('chain', {
      ...target,
      option,
      load: recent,
      through: oneOf('dispatch', 'dispatch', 'thunk', 'signal'),
      awaited: oneOf(false, true),
      evenIfOver: oneOf(false, false, false, true),
    }),
  ],
  [1, step('call', { ...target, option: fc.constant('abortedSignal') })],
  [7, step('abort', { caller: recent })],
  [18, step('finish', { load: recent, how: oneOf('data', 'data', 'data', 'data', 'fail') })],
  [2, step('finish', { load: recent, how: oneOf('fail', 'notFound', 'abortError', 'nothing') })],
  [4, step('cancel', filter)],
  [2, step('reset', filter)],
  [6, step('invalidate', filter)],
  [2, step('setData', target)],
  [1, step('announce', { type: oneOf('navigated', 'loggedOut') })],
)

const anyStep = weighted(
  [20, action],
  // Runs `then` from inside the next store notification, abort listener, loader or promise callback.
  [4, step('on', { event: oneOf('notify', 'notify', 'abort', 'load', 'settled'), then: action })],
  [7, step('tick')],
  [2, step('microtasks', { count: oneOf(1, 1, 2, 3, 5) })],
  [2, step('advance', { ms: oneOf(10, 10, 20, 30) })],
)

/**
 * Steps run in one tick until a `tick`, `microtasks` or `advance` step. Each schedule has a small
 * cast of kinds, so that its calls collide. Loads take their manner from `loaders` in turn, and
 * hang until a step finishes them, unless they return or throw at once.
 */
export const schedules = fc.record(
  {
    cast: fc.array(oneOf(...Object.keys(kinds)), { minLength: 1, maxLength: 2 }),
    loaders: fc.array(oneOf('obeys', 'obeys', 'obeys', 'ignores', 'ignores', 'returns', 'throws'), {
      minLength: 1,
      maxLength: 4,
    }),
    steps: fc.noBias(fc.array(anyStep, { maxLength: 50, size: 'max' })),
  },
  { noNullPrototype: true },
)
