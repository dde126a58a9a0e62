import { expect } from '@playwright/test'
import { createRegistry, limit } from '../../core/src/index.js'
import { acrossProcesses } from '../src/index.js'
import { CLIENTS, CLUSTERS, LEGACY, SENTINELS } from './clients.js'
import { SHORT_LEASE, test, until } from './fixtures.js'

// No caller should notice these, though each changes how the client connects or replies.
const UNUSUAL_OPTIONS = {
  'node-redis': [
    { keyPrefix: 'app:', disableOfflineQueue: true },
    { RESP: 2, commandOptions: { typeMapping: { ['$'.charCodeAt(0)]: Buffer } } },
  ],
  ioredis: [
    { keyPrefix: 'app:', enableOfflineQueue: false },
    { lazyConnect: true, stringNumbers: true, enableAutoPipelining: true, protocol: 2 },
  ],
  'node-redis 5': [{ RESP: 3, disableOfflineQueue: true, clientSideCache: { ttl: 0 } }],
  'node-redis 4': [{ disableOfflineQueue: true, disableClientInfo: true, pingInterval: 50 }],
  'ioredis 5': [
    { keyPrefix: 'app:', enableOfflineQueue: false },
    { lazyConnect: true, stringNumbers: true, enableAutoPipelining: true },
  ],
  'node-redis 5 cluster': [{ minimizeConnections: true }],
  'node-redis 4 cluster': [{ minimizeConnections: true }],
  'ioredis 5 cluster': [{ keyPrefix: 'app:', enableOfflineQueue: false }],
  'node-redis sentinel': [{ keyPrefix: 'app:', reserveClient: true, replicaPoolSize: 1 }],
  'node-redis cluster': [{ keyPrefix: 'app:', minimizeConnections: true }],
  'ioredis cluster': [{ keyPrefix: 'app:', enableOfflineQueue: false }],
}

for (const kind of [...CLIENTS, ...CLUSTERS, ...SENTINELS, LEGACY]) {
  test.describe(kind, () => {
    for (const clientOptions of UNUSUAL_OPTIONS[kind] ?? []) {
      test(`a client with ${Object.keys(clientOptions).join(', ')} shares`, async ({
        startSite,
      }) => {
        const { addPeer, untilWaiting } = await startSite(kind)
        const [leader, waiter] = [
          await addPeer({ clientOptions }),
          await addPeer({ clientOptions }),
        ]
        const load = await leader.lead()
        const waiting = waiter.get('key')
        await untilWaiting(1)
        load.resolve('shared')

        expect(await waiting).toBe('shared')
        expect([...leader.errors, ...waiter.errors]).toEqual([])
      })
    }

    // A cluster refuses a script whose keys lie in different hash slots.
    test('scopes and keys share only with their equals, whatever they contain', async ({
      startSite,
    }) => {
      const { addPeer, countRedirections, untilWaiting } = await startSite(kind)
      const names = [
        ['a', 'b:c'],
        ['a:b', 'c'],
        ['a","b', 'c'],
        ['a', 'b","c'],
        ['}', '{}'],
        ['\\u007d', '{}'],
        ['{a}', '}:lease'],
        ['* \r\n\0', ''],
        ['\ud800', '🔑'],
        ['\ufffd', '🔑'],
      ]
      const loads = []
      const calls = []
      const peers = []
      for (const [scope, key] of names) {
        const [leader, waiter] = [await addPeer({ scope }), await addPeer({ scope })]
        loads.push(await leader.lead(key))
        calls.push(waiter.get(key))
        peers.push(leader, waiter)
      }
      await untilWaiting(names.length)
      loads.forEach((load, index) => load.resolve(index))

      expect(await Promise.all(calls)).toEqual([...names.keys()])
      expect(peers.flatMap((peer) => peer.errors)).toEqual([])
      expect(await countRedirections()).toBe(0)
    })

    test('a process exits by itself, whenever it stopped waiting', async ({ startSite }) => {
      const { addPeer, addProcess, untilWaiting } = await startSite(kind)
      const [leader, waiter] = await Promise.all([addPeer(), addProcess()])
      const load = await leader.lead()
      waiter.send('askAndLeave', 30)
      await waiter.next('left')
      await untilWaiting(0)
      const results = waiter.ask()
      await untilWaiting(1)
      load.resolve('shared')

      expect(await results).toEqual(['shared'])
      expect(await waiter.shutDown()).toBe(0)
    })
  })
}

for (const kind of CLIENTS) {
  test.describe(kind, () => {
    test('eight processes with 1,000 callers each cause one load, with few commands', async ({
      startSite,
    }) => {
      const { addProcess, untilWaiting, countCalls } = await startSite(kind)
      const processes = await Promise.all(Array.from({ length: 8 }, () => addProcess()))
      const started = Promise.race(processes.map((each) => each.next('load').then(() => each)))
      const results = Promise.all(processes.map((each) => each.ask(1000)))
      const leader = await started
      await untilWaiting(7)
      leader.send('finish', 'report')

      expect((await results).flat()).toEqual(Array(8000).fill('report'))
      expect(processes.map((each) => each.loads).filter(Boolean)).toEqual([1])
      // The leader claims and ends. A waiter looks when it asks, has subscribed, and is woken.
      expect(await countCalls('eval')).toBeLessThanOrEqual(2 + 7 * 3)
      expect(await Promise.all(processes.map((each) => each.shutDown()))).toEqual(Array(8).fill(0))
    })

    test('a flight that ends before the waiter has subscribed still reaches it', async ({
      startSite,
    }) => {
      const { addPeer } = await startSite(kind)
      const [leader, waiter] = [await addPeer(), await addPeer()]
      const load = await leader.lead()
      const evaluate = waiter.redis.eval.bind(waiter.redis)
      waiter.redis.eval = async (...args) => {
        const reply = await evaluate(...args)
        load.resolve('shared')
        await load.call
        return reply
      }

      expect(await waiter.get('key')).toBe('shared')
    })

    test('a key that is awaited again before Redis confirms its unsubscription is heard', async ({
      startSite,
    }) => {
      const [site, hub] = [await startSite(kind), await startSite(kind)]
      const [leader, waiter] = [await site.addPeer(), await site.addPeer()]
      // It subscribes on another server, which can be held back alone.
      const { redis } = await hub.addPeer()
      waiter.redis.duplicate = (...args) => redis.duplicate(...args)
      for (const key of ['key', 'keeps the connection open']) {
        await leader.lead(key)
        waiter.get(key)
      }
      await until(() => site.countCalls('eval')).toBe(6)
      hub.server.pause()
      waiter.get.cancel('key')
      waiter.get('key')
      await until(() => site.countCalls('eval')).toBeGreaterThan(6)
      await waiter.redis.ping()
      hub.server.resume()

      await until(() => hub.countCalls('unsubscribe')).toBe(1)
      await hub.untilWaiting(2)
    })

    test('nothing is cached: each flight has its own outcome', async ({ startSite }) => {
      const { addPeer, untilWaiting } = await startSite(kind)
      const peers = [await addPeer(), await addPeer()]
      for (const result of ['first', 'second', 'third']) {
        const [leader, waiter] = peers.reverse()
        const load = await leader.lead()
        const waiting = waiter.get('key')
        await untilWaiting(1)
        load.resolve(result)
        expect(await Promise.all([load.call, waiting])).toEqual([result, result])
        await untilWaiting(0)
      }
    })

    test('a result that nobody waited for is not stored', async ({ startSite }) => {
      const { addPeer, admin } = await startSite(kind)
      const load = await (await addPeer()).lead()
      load.resolve('alone')

      expect(await load.call).toBe('alone')
      expect(await admin.keys('*')).toEqual([])
    })

    test('every key expires, within two leases', async ({ startSite }) => {
      const { addPeer, admin, untilWaiting } = await startSite(kind)
      const options = { lease: SHORT_LEASE }
      const [leader, waiter] = [await addPeer(options), await addPeer(options)]
      const load = await leader.lead('finished')
      await leader.lead('abandoned')
      const finished = waiter.get('finished')
      waiter.get('abandoned')
      await untilWaiting(2)
      load.resolve('shared')
      await finished
      waiter.get.cancel()
      leader.close()

      const keys = await admin.keys('*')
      expect(keys.map((key) => key.split(':').at(-1)).sort()).toEqual([
        'awaited',
        'lease',
        'outcome',
      ])
      for (const key of keys) expect(await admin.pttl(key)).toBeLessThanOrEqual(2 * SHORT_LEASE)
      await until(() => admin.keys('*')).toEqual([])
    })

    test('a failure reaches all, and the next call loads again', async ({ startSite }) => {
      const { addPeer, untilWaiting } = await startSite(kind)
      const [leader, ...waiters] = await Promise.all([addPeer(), addPeer(), addPeer()])
      const load = await leader.lead()
      const calls = waiters.map((waiter) => waiter.get('key'))
      await untilWaiting(2)
      const fields = { name: 'HttpError', message: 'Bad gateway', code: 'UPSTREAM', status: 502 }
      const error = Object.assign(new Error(), fields, { request: { token: 'secret' } })
      load.reject(error)

      await expect(load.call).rejects.toBe(error)
      for (const call of calls) {
        const copy = await call.catch((error) => error)
        expect(copy).toBeInstanceOf(Error)
        expect({ ...copy }).toEqual(fields)
      }
      const again = await waiters[0].lead()
      again.resolve('recovered')
      expect(await again.call).toBe('recovered')
    })

    test('a result arrives as it is, or all get an error that says why not', async ({
      startSite,
    }) => {
      const { addPeer, untilWaiting } = await startSite(kind)
      const [leader, waiter] = [await addPeer(), await addPeer()]
      async function share(result) {
        await untilWaiting(0)
        const load = await leader.lead()
        const waiting = waiter.get('key')
        await untilWaiting(1)
        load.resolve(result)
        return Promise.allSettled([load.call, waiting])
      }

      const nested = { list: [1.5, null, { text: '\ud800\0🔑' }], empty: {} }
      for (const value of [undefined, null, 0, '', false, nested, 'x'.repeat(4 * 2 ** 20)]) {
        expect(await share(value)).toStrictEqual(Array(2).fill({ status: 'fulfilled', value }))
      }
      for (const [value, problem] of [
        [{ at: new Date() }, 'result.at is an instance of Date'],
        ['x'.repeat(4 * 2 ** 20 + 1), 'result is past the limit of 4 MiB'],
      ]) {
        for (const { reason } of await share(value)) {
          expect(reason.name).toBe('TypeError')
          expect(reason.message).toContain(problem)
        }
      }
    })
  })
}

test('a chain gets its shared step from a full pool that is listed first', async ({
  startSite,
}) => {
  const { redis } = await (await startSite('ioredis')).addPeer()
  const pool = limit(1)
  const shared = { policies: [pool, acrossProcesses({ redis, scope: 'test' })] }
  let proceed
  const gate = new Promise((resolve) => (proceed = resolve))
  const page = createRegistry().run(
    'page',
    ({ run }) => gate.then(() => run('user', () => 'ada', shared)),
    { policies: [pool] },
  )
  const user = createRegistry().run('user', () => 'ada', shared)
  // Listed the other way round, the second registry would now hold the lease, and wait for the pool.
  await redis.ping()
  proceed()

  expect(await Promise.all([page, user])).toEqual(['ada', 'ada'])
})
