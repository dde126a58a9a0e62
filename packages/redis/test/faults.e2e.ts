import { expect } from '@playwright/test'
import { CLIENTS, CLUSTERS, MASTER, SENTINELS } from './clients.js'
import { SHORT_LEASE, test, until } from './fixtures.js'

const loadsOf = (peers) => peers.flatMap((peer) => peer.loads)

/** Resolves to the first load that any of these starts. */
async function takeOver(peers) {
  await until(() => loadsOf(peers).length).toBeGreaterThan(0)
  return loadsOf(peers)[0]
}

for (const kind of CLIENTS) {
  test.describe(kind, () => {
    test('when the leader is killed, exactly one waiter takes over', async ({ startSite }) => {
      const { addPeer, addProcess, untilWaiting } = await startSite(kind)
      const leader = await addProcess({ lease: SHORT_LEASE })
      const waiters = await Promise.all([addPeer(), addPeer(), addPeer()])
      leader.ask()
      await leader.next('load')
      const calls = waiters.map((waiter) => waiter.get('key'))
      await untilWaiting(3)
      leader.kill('SIGKILL')
      const load = await takeOver(waiters)
      load.resolve('successor')

      expect(await Promise.all(calls)).toEqual(Array(3).fill('successor'))
      expect(loadsOf(waiters)).toHaveLength(1)
    })

    for (const moment of ['before', 'after']) {
      test(`a paused leader that finishes ${moment} its successor reaches no waiter`, async ({
        startSite,
      }) => {
        const { addPeer, addProcess, untilWaiting } = await startSite(kind)
        const paused = await addProcess({ lease: SHORT_LEASE })
        const [successor, waiter] = await Promise.all([addPeer(), addProcess()])
        const ownResults = paused.ask()
        await paused.next('load')
        paused.kill('SIGSTOP')
        const load = await successor.lead()
        await untilWaiting(0)
        const results = waiter.ask()
        await untilWaiting(1)
        // The waiter looks only when both have finished.
        waiter.kill('SIGSTOP')

        const finishes = [
          async () => {
            paused.kill('SIGCONT')
            paused.send('finish', 'late')
            expect(await ownResults).toEqual(['late'])
          },
          async () => {
            load.resolve('successor')
            await load.call
          },
        ]
        for (const finish of moment === 'before' ? finishes : finishes.reverse()) await finish()
        waiter.kill('SIGCONT')

        expect(await results).toEqual(['successor'])
      })
    }

    test('a load longer than the lease stays the only one', async ({ startSite }) => {
      const { addPeer, countCalls } = await startSite(kind)
      const options = { lease: SHORT_LEASE }
      const [leader, waiter] = [await addPeer(options), await addPeer(options)]
      const load = await leader.lead()
      const waiting = waiter.get('key')
      // There are three renewals to a lease.
      await until(() => countCalls('pexpire')).toBeGreaterThan(6)
      load.resolve('slow')

      expect(await waiting).toBe('slow')
      expect(waiter.loads).toEqual([])
      expect(await countCalls('eval')).toBeLessThan(25)
    })

    test('when the leader cancels, exactly one waiter takes over at once', async ({
      startSite,
    }) => {
      const { addPeer, untilWaiting } = await startSite(kind)
      const [leader, ...waiters] = await Promise.all([addPeer(), addPeer(), addPeer(), addPeer()])
      const cancelled = await leader.lead()
      const calls = waiters.map((waiter) => waiter.get('key'))
      await untilWaiting(3)
      cancelled.call.abort()
      const load = await takeOver(waiters)
      cancelled.resolve('cancelled')
      load.resolve('successor')

      expect(await Promise.all(calls)).toEqual(Array(3).fill('successor'))
      expect(loadsOf(waiters)).toHaveLength(1)
      expect(cancelled.signal.aborted).toBe(true)
    })

    test('a flight cancelled while it claims the lease gives it back', async ({ startSite }) => {
      const { addPeer } = await startSite(kind)
      const peer = await addPeer()
      peer.get('key')
      peer.get.cancel()
      const load = await peer.lead()
      load.resolve('second')

      expect(await load.call).toBe('second')
      expect(peer.loads).toHaveLength(1)
    })

    test('a claim that the client sends twice does not wait for itself', async ({ startSite }) => {
      const peer = await (await startSite(kind)).addPeer()
      const evaluate = peer.redis.eval.bind(peer.redis)
      peer.redis.eval = (...args) => evaluate(...args).then(() => evaluate(...args))
      const load = await peer.lead()
      load.resolve('loaded')

      expect(await load.call).toBe('loaded')
    })

    test('a waiter whose message is lost still gets the result', async ({ startSite }) => {
      const [site, elsewhere] = [await startSite(kind), await startSite(kind)]
      const [leader, waiter] = [await site.addPeer(), await site.addPeer({ lease: SHORT_LEASE })]
      // It subscribes on another server, where nothing is published.
      const { redis } = await elsewhere.addPeer()
      waiter.redis.duplicate = (...args) => redis.duplicate(...args)
      const load = await leader.lead()
      const waiting = waiter.get('key')
      await until(() => site.countCalls('eval')).toBeGreaterThanOrEqual(3)
      load.resolve('shared')

      expect(await waiting).toBe('shared')
      expect(waiter.loads).toEqual([])
    })

    test('a subscription that failed does not slow later waiters', async ({ startSite }) => {
      const [site, gone] = [await startSite(kind), await startSite(kind)]
      const [leader, waiter] = [await site.addPeer(), await site.addPeer()]
      const { redis } = await gone.addPeer()
      await gone.server.stop()
      const { duplicate } = waiter.redis
      waiter.redis.duplicate = (...args) => redis.duplicate(...args)
      await leader.lead('slow')
      waiter.get('slow')
      await until(() => waiter.errors.length).toBeGreaterThan(0)

      waiter.redis.duplicate = duplicate
      const load = await leader.lead()
      const waiting = waiter.get('key')
      await site.untilWaiting(1)
      load.resolve('shared')

      expect(await waiting).toBe('shared')
    })

    test('a leader that finishes while it reconnects still hands its result over', async ({
      startSite,
    }) => {
      const { addPeer, admin, untilWaiting } = await startSite(kind)
      const leader = await addPeer()
      const load = await leader.lead()
      const leadersClients = [...(await admin.client('LIST')).matchAll(/^id=(\d+) .*cmd=eval/gm)]
      const waiter = await addPeer()
      const waiting = waiter.get('key')
      await untilWaiting(1)
      leader.redis.once('reconnecting', () => load.resolve('shared'))
      for (const [, id] of leadersClients) await admin.client('KILL', 'ID', id)

      expect(await Promise.all([load.call, waiting])).toEqual(['shared', 'shared'])
      expect(waiter.loads).toEqual([])
    })

    test('when Redis restarts mid-flight, all get a result, and sharing resumes', async ({
      startSite,
    }) => {
      const { addPeer, server, untilWaiting } = await startSite(kind)
      const [leader, waiter] = [await addPeer(), await addPeer({ lease: SHORT_LEASE })]
      const first = await leader.lead()
      const waiting = waiter.get('key')
      await untilWaiting(1)
      await server.stop()
      await server.start()
      const second = await takeOver([waiter])
      first.resolve('first')
      second.resolve('second')
      expect(await Promise.all([first.call, waiting])).toEqual(['first', 'second'])

      await until(() => leader.isReady() && waiter.isReady()).toBe(true)
      await untilWaiting(0)
      const third = await leader.lead()
      const waitingAgain = waiter.get('key')
      await untilWaiting(1)
      third.resolve('third')
      expect(await waitingAgain).toBe('third')
    })

    test('when Redis goes for good mid-flight, all get a result and can exit', async ({
      startSite,
    }) => {
      const { addPeer, addProcess, server, untilWaiting } = await startSite(kind)
      const [leader, waiter] = await Promise.all([addPeer(), addProcess({ lease: SHORT_LEASE })])
      const load = await leader.lead()
      const results = waiter.ask()
      const loadsLocally = waiter.next('load')
      await untilWaiting(1)
      await server.stop()
      await loadsLocally
      waiter.send('finish', 'local')
      load.resolve('leader')

      expect(await results).toEqual(['local'])
      expect(await load.call).toBe('leader')
      expect(leader.errors).toHaveLength(1)
      expect(await waiter.shutDown()).toBe(0)
    })

    test('with Redis down from the start, it reports and loads locally', async ({ startSite }) => {
      const { addPeer, server } = await startSite(kind)
      await server.stop()
      const peer = await addPeer({ isConnected: false })
      const load = await peer.lead()
      load.resolve('local')

      expect(await load.call).toBe('local')
      expect(peer.errors).toEqual([expect.any(Error)])
    })

    test('with Redis silent, it loads locally, and its late claim blocks nobody', async ({
      startSite,
    }) => {
      const { addPeer, admin, server } = await startSite(kind)
      const peer = await addPeer()
      server.pause()
      const load = await peer.lead()
      load.resolve('local')
      expect(await load.call).toBe('local')
      expect(peer.errors.map(String)).toEqual(['Error: Redis did not answer within 2000 ms.'])

      server.resume()
      await peer.redis.ping()
      expect(await admin.keys('*')).toEqual([])
    })
  })
}

for (const kind of [...CLUSTERS, ...SENTINELS]) {
  test(`${kind}: when every server goes mid-flight, a waiter loads locally and can exit`, async ({
    startSite,
  }) => {
    const { addPeer, addProcess, nodes, server, untilWaiting } = await startSite(kind)
    const [leader, waiter] = await Promise.all([addPeer(), addProcess({ lease: SHORT_LEASE })])
    await leader.lead()
    const results = waiter.ask()
    const loadsLocally = waiter.next('load')
    await untilWaiting(1)
    for (const each of new Set([server, ...nodes.map((node) => node.server)])) await each.stop()
    await loadsLocally
    waiter.send('finish', 'local')

    expect(await results).toEqual(['local'])
    expect(await waiter.shutDown()).toBe(0)
  })
}

for (const kind of SENTINELS) {
  test(`${kind}: after a failover, flights are shared on the new master`, async ({ startSite }) => {
    const { addPeer, admin, nodes, untilWaiting } = await startSite(kind)
    const [leader, waiter] = [await addPeer(), await addPeer()]
    const [master, replica] = nodes
    // The sentinel refuses until it has heard from the replica.
    await until(() => admin.call('SENTINEL', 'FAILOVER', MASTER).catch(String)).toBe('OK')
    await until(async () => String(await admin.call('SENTINEL', 'MASTERS'))).not.toContain(
      'failover_in_progress',
    )
    await master.server.stop()
    nodes.shift()
    for (const { redis } of [leader, waiter]) {
      await until(() => redis.info('server').catch(String)).toContain(
        `tcp_port:${replica.server.port}`,
      )
    }
    const load = await leader.lead()
    const waiting = waiter.get('key')
    await untilWaiting(1)
    load.resolve('shared')

    expect(await waiting).toBe('shared')
  })
}

test("a dead leader's lease runs out on time after Redis's clock is set back", async ({
  startSite,
}) => {
  const { addPeer, admin } = await startSite('ioredis')
  const [leader, waiter] = [await addPeer({ lease: SHORT_LEASE }), await addPeer()]
  await leader.lead()
  leader.close()
  const [lease] = await admin.keys('*:lease')
  // Redis keeps an expiry as a time of day, so this is what a clock set back by an hour does to it.
  expect(await admin.pexpire(lease, 3_600_000)).toBe(1)
  const load = await waiter.lead()
  load.resolve('successor')

  expect(await load.call).toBe('successor')
})

test('a lease of the first release, which does not say its time, is left to run out', async ({
  startSite,
}) => {
  const { addPeer, admin, untilWaiting } = await startSite('ioredis')
  const waiter = await addPeer({ lease: SHORT_LEASE })
  const lease = 'redux-inflight:1:{["test","\\"key\\""]}:lease'
  await admin.set(lease, crypto.randomUUID(), 'PX', 600_000)
  waiter.get('key')
  await untilWaiting(1)

  expect(await admin.pttl(lease)).toBeGreaterThan(SHORT_LEASE)
  expect([...waiter.loads, ...waiter.errors]).toEqual([])
})
