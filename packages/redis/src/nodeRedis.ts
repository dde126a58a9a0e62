import type { Client } from './client.js'
import { toSubscriber } from './nodeRedisSubscriber.js'
import type { NodeRedisConnection } from './nodeRedisSubscriber.js'

export interface NodeRedis {
  isOpen?: boolean
  /** A cluster has it from version 6. */
  isReady?: boolean
  eval(script: string, options: { keys: string[]; arguments: string[] }): Promise<unknown>
  duplicate(overrides: object): NodeRedisConnection
  options?: { legacyMode?: boolean }
  /** The commands that return promises, in version 4's legacy mode. Reading it otherwise throws. */
  v4: Pick<NodeRedis, 'eval'>
}

export interface NodeRedisCluster extends NodeRedis {
  /** A node's client is missing, or a promise, until it has connected. */
  masters: { client?: NodeRedis }[]
  sendCommand(firstKey: string | undefined, isReadonly: boolean, args: string[]): Promise<unknown>
}

/** A subscriber needs promises, and must not empty a cache that it shares when it is closed. */
const SUBSCRIBER_OPTIONS = { legacyMode: false, clientSideCache: undefined }

/** For a single client, or a Sentinel client. */
export function fromNodeRedis(redis: NodeRedis): Client {
  const commands = redis.options?.legacyMode ? redis.v4 : redis
  return {
    isDown: () => (redis.isReady ?? redis.isOpen) === false,
    eval: (script, keys, args) => commands.eval(script, { keys, arguments: args }),
    openSubscriber: (onMessage, onError) =>
      toSubscriber(redis.duplicate(SUBSCRIBER_OPTIONS), onMessage, onError),
  }
}

export function fromNodeRedisCluster(cluster: NodeRedisCluster): Client {
  const client = fromNodeRedis(cluster)
  const isVersion4 = !('destroy' in cluster)
  return {
    isDown: () => client.isDown(),
    // Version 4 sends `eval` to any node. Later ones need it, since only `eval` applies `keyPrefix`.
    eval: (script, keys, args) =>
      isVersion4
        ? cluster.sendCommand(keys[0], false, ['EVAL', script, `${keys.length}`, ...keys, ...args])
        : client.eval(script, keys, args),
    // Every node hears every message. A second cluster client would connect to them all, and could
    // not be closed safely while it did.
    openSubscriber(onMessage, onError) {
      const node = cluster.masters.find((master) => master.client?.isReady)?.client
      if (!node) throw new Error('Redis is not connected.')
      return fromNodeRedis(node).openSubscriber(onMessage, onError)
    },
  }
}
