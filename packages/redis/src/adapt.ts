import { checkClient } from './checkClient.js'
import type { Client, RedisClient } from './client.js'
import { fromIoRedis } from './ioRedis.js'
import type { IoRedis } from './ioRedis.js'
import { fromNodeRedis, fromNodeRedisCluster } from './nodeRedis.js'
import type { NodeRedis, NodeRedisCluster } from './nodeRedis.js'

export function adapt(redis: RedisClient): Client {
  checkClient(redis)
  if ('status' in redis) return fromIoRedis(redis as IoRedis)
  if ('masters' in redis) return fromNodeRedisCluster(redis as NodeRedisCluster)
  return fromNodeRedis(redis as NodeRedis)
}
