import { expectTypeOf } from 'expect-type'
import type { Cluster, Redis } from 'ioredis'
import type { createClient, createCluster } from 'redis'
import { dedupe } from 'redux-inflight/core'
import { acrossProcesses } from 'redux-inflight/redis'

declare const nodeRedis: ReturnType<typeof createClient>
declare const nodeRedisCluster: ReturnType<typeof createCluster>
declare const ioRedis: Redis
declare const ioRedisCluster: Cluster

// Both clients are accepted, and their clusters.
acrossProcesses({ redis: nodeRedis, scope: 'a' })
acrossProcesses({ redis: nodeRedisCluster, scope: 'a' })
acrossProcesses({ redis: ioRedis, scope: 'a' })
acrossProcesses({ redis: ioRedisCluster, scope: 'a' })

// @ts-expect-error The connection was not awaited.
acrossProcesses({ redis: nodeRedis.connect(), scope: 'a' })
// @ts-expect-error A scope is required.
acrossProcesses({ redis: ioRedis })
// @ts-expect-error A scope is a string.
acrossProcesses({ redis: ioRedis, scope: () => undefined })

// The scope's argument is the loader's, and the result keeps its type.
{
  const get = dedupe(async (arg: { tenant: string }) => arg.tenant.length, {
    policies: [acrossProcesses({ redis: ioRedis, scope: (arg) => arg.tenant })],
  })
  expectTypeOf(get({ tenant: 'a' })).resolves.toEqualTypeOf<number>()
}
