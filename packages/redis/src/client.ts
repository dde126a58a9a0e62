import { check } from '../../core/src/checks.js'
import { fromIoRedis } from './ioRedis.js'
import type { IoRedis } from './ioRedis.js'
import { fromNodeRedis } from './nodeRedis.js'
import type { NodeRedis } from './nodeRedis.js'

/** A node-redis or ioredis client, or a cluster of either. */
export interface RedisClient {
  eval(...args: never[]): unknown
  duplicate(...args: never[]): unknown
}

/** A second connection: one that subscribes can run no other commands. */
export interface Subscriber {
  subscribe(channel: string): Promise<unknown>
  unsubscribe(channel: string): Promise<unknown>
  close(): void
}

/** What this package needs of a client, whichever it is. */
export interface Client {
  isDown(): boolean
  eval(script: string, keys: string[], args: string[]): Promise<unknown>
  openSubscriber(
    onMessage: (channel: string) => void,
    onError: (error: unknown) => void,
  ): Subscriber
}

export function adapt(redis: RedisClient): Client {
  const isClient = typeof redis?.eval === 'function' && typeof redis.duplicate === 'function'
  check(isClient, 'redis', 'a connected node-redis or ioredis client', redis)
  return 'status' in redis ? fromIoRedis(redis as IoRedis) : fromNodeRedis(redis as NodeRedis)
}
