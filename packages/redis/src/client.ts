import { check } from '../../core/src/checks.js'
import { noop } from '../../core/src/defer.js'

/** A node-redis or ioredis client, or a cluster of either. */
export interface RedisClient {
  eval(...args: never[]): unknown
  duplicate(...args: never[]): unknown
}

interface NodeRedis {
  isReady?: boolean
  eval(script: string, options: { keys: string[]; arguments: string[] }): Promise<unknown>
  duplicate(): NodeRedis
  on(event: 'error', listener: (error: unknown) => void): unknown
  connect(): Promise<unknown>
  subscribe(
    channel: string,
    listener: (message: unknown, channel: unknown) => void,
  ): Promise<unknown>
  unsubscribe(channel: string): Promise<unknown>
  /** Named `disconnect` before version 5. */
  destroy?(): unknown
  disconnect(): Promise<unknown>
}

interface IoRedis {
  status: string
  eval(script: string, keyCount: number, ...args: string[]): Promise<unknown>
  duplicate(): IoRedis
  on(event: 'error' | 'message', listener: (errorOrChannel: unknown) => void): unknown
  subscribe(channel: string): Promise<unknown>
  unsubscribe(channel: string): Promise<unknown>
  disconnect(): void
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

function fromNodeRedis(redis: NodeRedis): Client {
  return {
    isDown: () => redis.isReady === false,
    eval: (script, keys, args) => redis.eval(script, { keys, arguments: args }),
    openSubscriber(onMessage, onError) {
      const connection = redis.duplicate()
      connection.on('error', onError)
      const connected = connection.connect()
      const destroy = () =>
        void Promise.resolve()
          .then(() => (connection.destroy ? connection.destroy() : connection.disconnect()))
          .catch(noop)
      return {
        subscribe: (channel) =>
          connected.then(() => connection.subscribe(channel, () => onMessage(channel))),
        unsubscribe: (channel) => connected.then(() => connection.unsubscribe(channel)),
        close: destroy,
      }
    },
  }
}

function fromIoRedis(redis: IoRedis): Client {
  return {
    isDown: () => ['reconnecting', 'close', 'end'].includes(redis.status),
    eval: (script, keys, args) => redis.eval(script, keys.length, ...keys, ...args),
    openSubscriber(onMessage, onError) {
      const connection = redis.duplicate()
      connection.on('error', onError)
      connection.on('message', (channel) => onMessage(String(channel)))
      return {
        subscribe: (channel) => connection.subscribe(channel),
        unsubscribe: (channel) => connection.unsubscribe(channel),
        close: () => connection.disconnect(),
      }
    },
  }
}
