import { forbidLogs } from '../../redux/test/stores.js'
import { httpError, openApp, tick, withFakeTimers } from './app.js'
import { storedIn } from './helpers.js'

withFakeTimers()
const logged = forbidLogs()

const errorWith = (fields) => Object.assign(new Error('It failed'), fields)

async function failing(errors, options) {
  const app = await openApp(options)
  app.backend.fail(...errors)
  app.add('a')
  await tick()
  return app
}

describe('after ten failures in a row', () => {
  async function afterTen(error) {
    const app = await failing(Array(10).fill(error))
    await tick(300_000)
    return [app.backend.attempts.length, app.state().failed.length]
  }

  test.each([
    ['a TypeError', new TypeError('Failed to fetch')],
    ['a TimeoutError', errorWith({ name: 'TimeoutError' })],
    ['an abort', errorWith({ name: 'AbortError' })],
    ['a refused connection', errorWith({ code: 'ECONNREFUSED' })],
    ['a wrapped failure of the network', errorWith({ cause: errorWith({ code: 'ENOTFOUND' }) })],
  ])('%s is still tried again', async (_, error) => {
    expect(await afterTen(error)).toEqual([11, 0])
  })

  test.each([
    ['a redirect', httpError(302)],
    ['a ContentTypeError', errorWith({ name: 'ContentTypeError' })],
    ['a NetworkErrorReport', errorWith({ name: 'NetworkErrorReport' })],
    ['the code BAD_RECONNECT_TOKEN', errorWith({ code: 'BAD_RECONNECT_TOKEN' })],
  ])('%s is set aside', async (_, error) => {
    expect(await afterTen(error)).toEqual([10, 1])
  })
})

test('a 400 is set aside at once', async () => {
  const app = await failing([httpError(400)])
  expect(app.state().failed).toMatchObject([{ reason: 'refused' }])
})

describe('onFailure', () => {
  test.each([
    ['retry', 'retrying'],
    ['pause', 'paused'],
  ])('can %s a write that would be set aside', async (action, status) => {
    const app = await failing([httpError(422)], { onFailure: () => action })
    expect(app.state().status).toBe(status)
  })

  test('is told what it may return', async () => {
    await failing([httpError(503)], { onFailure: () => 1 })
    expect(logged.splice(0).join()).toMatch("must be 'retry', 'pause', 'setAside' or undefined")
  })

  test('counts the failures of each write from 1', async () => {
    const onFailure = jest.fn((_, count) => (count === 2 ? 'setAside' : 'retry'))
    const app = await failing(Array(3).fill(httpError(503)), { onFailure })
    app.add('b')
    await tick(1000)
    expect(onFailure.mock.calls.map(([, count]) => count)).toEqual([1, 2, 1])
  })

  test('gets the status of the reply behind an error whose own is a word', async () => {
    const onFailure = jest.fn()
    const error = errorWith({ status: 'FETCH_ERROR', cause: httpError(503) })
    await failing([error], { onFailure })
    expect(onFailure.mock.calls).toEqual([[error, 1, 503]])
  })

  test('does not hear of an attempt that the outbox has aborted', async () => {
    const onFailure = jest.fn()
    const app = await openApp({ onFailure })
    app.backend.hold()
    app.add('a')
    await tick()
    app.dispatch(app.outbox.stop())
    await tick()
    expect(app.backend.attempts[0].signal.aborted).toBe(true)
    expect(onFailure).not.toHaveBeenCalled()
  })
})

describe('a date in Retry-After', () => {
  const NOON = Date.UTC(2030, 0, 1, 12)
  const at = (minutes) => new Date(NOON + minutes * 60_000).toUTCString()

  test.each([
    ['this device’s clock', { 'Retry-After': at(2) }],
    ['the server’s clock, if the reply has a date', { 'Retry-After': at(62), Date: at(60) }],
  ])('is read by %s', async (_, headers) => {
    jest.setSystemTime(NOON)
    const app = await failing([httpError(503, { headers })])
    await tick(119_999)
    expect(app.backend.texts()).toEqual([])
    await tick(1)
    expect(app.backend.texts()).toEqual(['a'])
  })
})

describe('the error that is stored with a refused write', () => {
  async function storedErrorOf(error) {
    const app = await failing([error])
    return storedIn(app).writes[0].error
  }

  test('is whole up to 2,000 characters', async () => {
    const room = 2000 - JSON.stringify({ status: 422, data: { page: '' } }).length
    const page = 'x'.repeat(room)
    expect(await storedErrorOf({ status: 422, page })).toEqual({ status: 422, data: { page } })
  })

  test('loses its data if it is longer', async () => {
    expect(await storedErrorOf({ status: 422, page: 'x'.repeat(2000) })).toEqual({ status: 422 })
  })

  test('has a long message cut short', async () => {
    const { message } = await storedErrorOf(httpError(422, { message: 'x'.repeat(3000) }))
    expect(message).toHaveLength(2000)
  })
})
