import { dedupe } from 'redux-inflight/core'
import { acrossProcesses } from 'redux-inflight/redis'
import { aborted, manualLoader, watch } from '../../core/test/loads.js'
import { ioRedis, legacyNodeRedis, nodeRedis, nodeRedisCluster } from './fakeClients.js'

beforeEach(() => void jest.useFakeTimers())
afterEach(() => void jest.useRealTimers())

const tick = (ms = 0) => jest.advanceTimersByTimeAsync(ms)
const channelOf = (id) => String.raw`redux-inflight:1:{["a","\"${id}\""]}`
const done = (value) => ['done', JSON.stringify({ status: 'fulfilled', value })]
const WAIT = ['wait', '', 500]

function setUp(client = ioRedis()) {
  const [loader, errors] = [manualLoader(), []]
  const onError = (error) => errors.push(error.message)
  const policies = [acrossProcesses({ redis: client.redis, scope: 'a', lease: 900, onError })]
  const reply = (value) => (client.commands.at(-1).reply(value), tick())

  /** Each call has a registry of its own. Its first claim gets `answer`, if there is one. */
  async function ask(answer, id = 'id') {
    const call = dedupe(loader, { policies })(id)
    const seen = Object.assign(watch(call), { abort: () => (call.abort(), tick()) })
    await tick()
    if (answer) await reply(answer)
    return seen
  }
  return { ...client, loads: loader.loads, errors, ask, reply }
}

describe.each([
  ['ioredis', ioRedis],
  ['an ioredis cluster', () => ioRedis({ isCluster: true })],
  ['node-redis', nodeRedis],
  ['node-redis 4', () => nodeRedis({ version: 4 })],
  ['node-redis 4 in legacy mode', legacyNodeRedis],
  ['a node-redis cluster', nodeRedisCluster],
  ['a node-redis 4 cluster', () => nodeRedisCluster({ version: 4 })],
])('with %s', (_, createClient) => {
  test('a leader leaves its outcome before its caller gets it', async () => {
    const { ask, reply, loads, commands } = setUp(createClient())
    const call = await ask(['lead'])
    loads[0].resolve(7)
    await tick()
    expect(call.status).toBe('pending')
    await reply(1)

    const keys = ['lease', 'outcome', 'awaited'].map((name) => `${channelOf('id')}:${name}`)
    const [token] = commands[0].args
    expect(token).toMatch(/^[\w-]{36}:900$/)
    expect(commands).toMatchObject([
      { name: 'claim', keys, args: [token, '900', '?'] },
      { name: 'end', keys, args: [token, '900', channelOf('id'), done(7)[1]] },
    ])
    expect([call.value, jest.getTimerCount()]).toEqual([7, 0])
  })

  test('a waiter looks when its subscription stands, and at each message', async () => {
    const { ask, reply, loads, names, subscribers } = setUp(createClient())
    const call = await ask(WAIT)
    const [subscriber] = subscribers
    expect([names(), subscriber.pending[0].channel]).toEqual([['claim'], channelOf('id')])
    subscriber.pending[0].reply()
    await tick()
    await reply(WAIT)
    subscriber.publish(channelOf('other'))
    await tick()
    expect(names()).toEqual(['claim', 'claim'])

    subscriber.publish(channelOf('id'))
    await tick()
    await reply(done(7))
    expect([call.value, loads, subscriber.log]).toEqual([7, [], ['subscribe', 'close']])
    expect(jest.getTimerCount()).toBe(0)
  })

  test('waiters share one connection, which the last to leave closes', async () => {
    const { ask, subscribers } = setUp(createClient())
    const [a, b] = [await ask(WAIT, 'a'), await ask(WAIT, 'b')]
    const [{ log, pending }] = subscribers
    await a.abort()
    pending[0].reply()
    await tick()
    expect(pending.at(-1)).toMatchObject({ name: 'unsubscribe', channel: channelOf('a') })
    await b.abort()
    expect(log).toEqual(['subscribe', 'subscribe', 'unsubscribe', 'close'])
  })

  test('a connection that fails is reported, and later waiters get another', async () => {
    const { ask, subscribers, errors } = setUp(createClient())
    const first = await ask(WAIT, 'a')
    subscribers[0].emit('error', new Error('reset'))
    await ask(WAIT, 'b')
    await first.abort()
    subscribers[0].emit('error', new Error('closed'))
    await ask(WAIT, 'c')
    expect([errors, subscribers.length]).toEqual([['reset'], 2])
  })

  test('a flight loads locally while the client is down', async () => {
    const { ask, goDown, loads, errors, commands } = setUp(createClient())
    goDown()
    await ask()
    expect([loads.length, errors, commands]).toEqual([1, ['Redis is not connected.'], []])
  })
})

test.each(['close', 'end'])('ioredis is down when its status is %s', async (status) => {
  const { ask, redis, errors } = setUp()
  redis.status = status
  await ask()
  expect(errors).toEqual(['Redis is not connected.'])
})

test('a brace in a name does not end the hash tag', async () => {
  const { ask, commands } = setUp()
  await ask(undefined, '}')
  expect(commands[0].keys[0]).toBe(`${channelOf(String.raw`\u007d`)}:lease`)
})

describe('a waiter', () => {
  test.each([
    [500, 501],
    [0, 1],
    [5000, 901],
    [-1, 900],
  ])('that finds a lease with %i ms to live looks again after %i', async (ttl, ms) => {
    const { ask, reply, names, loads } = setUp()
    await ask([Buffer.from('wait'), '', `${ttl}`])
    await tick(ms - 1)
    expect(names()).toEqual(['claim'])
    await tick(1)
    await reply(['lead'])
    expect([names(), loads.length]).toEqual([['claim', 'claim'], 1])
  })

  test('keeps naming the outcome of its first look, which is not its own', async () => {
    const { ask, reply, commands } = setUp()
    await ask(['wait', 'old', 0])
    await tick(1)
    await reply(['wait', 'newer', 0])
    await tick(1)
    expect(commands.map(({ args }) => args[2])).toEqual(['?', 'old', 'old'])
  })

  test('that joins a subscription looks again at once, and outlasts the first', async () => {
    const { ask, reply, names, subscribers } = setUp()
    const [first, second] = [await ask(WAIT), await ask(WAIT)]
    expect(names()).toHaveLength(3)
    await reply(WAIT)
    await first.abort()
    expect(subscribers[0].log).toEqual(['subscribe'])

    subscribers[0].publish(channelOf('id'))
    await tick()
    expect(names()).toHaveLength(4)
    await reply(done(7))
    expect([second.value, subscribers[0].log]).toEqual([7, ['subscribe', 'close']])
  })

  test('that cancels sends nothing, reports nothing and never loads', async () => {
    const { ask, names, errors, loads } = setUp()
    const call = await ask(WAIT)
    await call.abort()
    expect([call.error, names(), errors, loads]).toEqual([aborted, ['claim'], [], []])
    expect(jest.getTimerCount()).toBe(0)
  })

  test('gets a new connection after the last was closed', async () => {
    const { ask, subscribers } = setUp()
    await (await ask(WAIT)).abort()
    await ask(WAIT)
    expect(subscribers.map(({ log }) => log)).toEqual([['subscribe', 'close'], ['subscribe']])
  })

  test('keeps the new connection when the one that it replaced fails again', async () => {
    const { ask, subscribers } = setUp()
    await ask(WAIT, 'a')
    subscribers[0].pending[0].fail(new Error('refused'))
    await ask(WAIT, 'b')
    subscribers[0].emit('error', new Error('reset'))
    await ask(WAIT, 'c')
    expect(subscribers).toHaveLength(2)
  })

  test('loads locally if no node of a cluster is ready to subscribe', async () => {
    const { ask, redis, errors, loads } = setUp(nodeRedisCluster())
    redis.masters.pop()
    await ask(WAIT)
    expect([errors, loads.length]).toEqual([['Redis is not connected.'], 1])
  })
})

describe('a claim', () => {
  test('that is not answered in two seconds is withdrawn, and the flight loads', async () => {
    const { ask, names, errors, loads } = setUp()
    await ask()
    await tick(2099)
    expect(loads).toHaveLength(0)
    await tick(1)
    expect([names(), loads.length]).toEqual([['claim', 'end'], 1])
    expect(errors).toEqual(['Redis did not answer within 2000 ms.'])
  })

  test('that wins after its flight was cancelled is withdrawn', async () => {
    const { ask, reply, names, loads } = setUp()
    await (await ask()).abort()
    await reply(['lead'])
    expect([names(), loads]).toEqual([['claim', 'end'], []])
  })
})

describe('a leader', () => {
  test('renews three times a lease, through a failure, until the lease is lost', async () => {
    const { ask, reply, commands, names, errors } = setUp()
    await ask(['lead'])
    await tick(300)
    await reply('1')
    await tick(300)
    commands.at(-1).fail(new Error('busy'))
    await tick(300)
    await reply(0)
    await tick(900)
    expect([names(), errors]).toEqual([['claim', 'renew', 'renew', 'renew'], ['busy']])
  })

  test('that cancels gives the lease up with no outcome', async () => {
    const { ask, commands } = setUp()
    await (await ask(['lead'])).abort()
    expect(commands[1].args.slice(2)).toEqual([channelOf('id')])
  })

  test('that loses its connection queues the end but no renewal, and keeps its result', async () => {
    const { ask, goDown, loads, names, errors } = setUp()
    const call = await ask(['lead'])
    goDown()
    await tick(300)
    loads[0].resolve(7)
    await tick()
    expect([call.value, names()]).toEqual([7, ['claim', 'end']])
    expect(errors).toEqual(['Redis is not connected.', 'Redis is not connected.'])
  })
})

const QUEUES = { enableOfflineQueue: true, autoResubscribe: true }

test.each([
  ['ioredis', ioRedis, [QUEUES]],
  ['an ioredis cluster', () => ioRedis({ isCluster: true }), [[], QUEUES]],
  ['node-redis', nodeRedis, [{ legacyMode: false, clientSideCache: undefined }]],
])('a subscriber of %s overrides the options that would break it', async (_, create, options) => {
  const { ask, subscribers } = setUp(create())
  await ask(WAIT)
  expect(subscribers[0].options).toStrictEqual(options)
})

describe('a subscriber of node-redis', () => {
  async function closedWhileDialling(options) {
    const { ask, subscribers } = setUp(nodeRedis({ dialsForEver: true, ...options }))
    await (await ask(WAIT)).abort()
    return subscribers[0]
  }

  test('that is closed while it dials ends just after it connects, unsubscribed', async () => {
    const subscriber = await closedWhileDialling()
    subscriber.emit('connect')
    expect(subscriber.log).toEqual([])
    await tick()
    expect(subscriber.log).toEqual(['close'])
  })

  test('that is closed while it dials ends when that fails', async () => {
    const subscriber = await closedWhileDialling()
    subscriber.emit('error', new Error('refused'))
    expect(subscriber.log).toEqual(['close'])
  })

  test('through Sentinel is closed at once', async () => {
    expect((await closedWhileDialling({ isSentinel: true })).log).toEqual(['close'])
  })

  test('stays open through an error, and is not closed while it dials again', async () => {
    const { ask, subscribers } = setUp(nodeRedis())
    const call = await ask(WAIT)
    subscribers[0].emit('error', new Error('reset'))
    subscribers[0].emit('reconnecting')
    await call.abort()
    expect(subscribers[0].log).toEqual(['subscribe'])
  })

  test('sends the commands of a channel one at a time', async () => {
    const { ask, subscribers } = setUp(nodeRedis())
    await ask(WAIT, 'other')
    await (await ask(WAIT)).abort()
    const [{ pending }] = subscribers
    const sent = () => pending.slice(1).map(({ name }) => name)
    expect(sent()).toEqual(['subscribe'])

    pending[1].reply()
    await tick()
    await ask(WAIT)
    expect(sent()).toEqual(['subscribe', 'unsubscribe'])
    pending[2].fail(new Error('busy'))
    await tick()
    expect(sent()).toEqual(['subscribe', 'unsubscribe', 'subscribe'])
  })
})
