import { expectTypeOf } from 'expect-type'
import type { Cluster, Redis } from 'ioredis'
import type * as IoRedis5 from 'ioredis-5'
import type { createClient, createClientPool, createCluster, createSentinel } from 'redis'
import type * as NodeRedis4 from 'redis-4'
import type * as NodeRedis5 from 'redis-5'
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

// So are their older versions, and a Sentinel client.
declare const other:
  | ReturnType<typeof NodeRedis4.createClient | typeof NodeRedis4.createCluster>
  | ReturnType<typeof NodeRedis5.createClient | typeof NodeRedis5.createCluster>
  | ReturnType<typeof createSentinel>
  | IoRedis5.Redis
  | IoRedis5.Cluster
acrossProcesses({ redis: other, scope: 'a' })

declare const pool: ReturnType<typeof createClientPool>
// @ts-expect-error A pool cannot be duplicated.
acrossProcesses({ redis: pool, scope: 'a' })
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
