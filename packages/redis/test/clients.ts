import { once } from 'node:events'
import { Cluster, Redis } from 'ioredis'
import { createClient, createCluster } from 'redis'
import { HOST as host } from './server.js'

export const CLIENTS = ['node-redis', 'ioredis']
export const CLUSTERS = ['node-redis cluster', 'ioredis cluster']

const ignore = () => {}

const factories = {
  'node-redis': (port, options) => createClient({ socket: { host, port }, ...options }),
  'node-redis cluster': (port, options) =>
    createCluster({ rootNodes: [{ socket: { host, port } }], ...options }),
  ioredis: (port, options) => new Redis({ host, port, ...options }),
  'ioredis cluster': (port, options) => new Cluster([{ host, port }], options),
}

/** A client as a user would make it, on its way to being connected. */
export function openClient(kind, port, options = {}) {
  const redis = factories[kind](port, options).on('error', ignore)
  const isIoRedis = kind.startsWith('ioredis')
  const ready = isIoRedis ? options.lazyConnect || once(redis, 'ready') : redis.connect()
  Promise.resolve(ready).catch(ignore)
  return {
    redis,
    ready,
    isReady: () => (isIoRedis ? redis.status === 'ready' : redis.isReady),
    close: () => (isIoRedis ? redis.disconnect() : redis.destroy()),
  }
}
