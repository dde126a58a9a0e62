import { once } from 'node:events'
import { createRequire } from 'node:module'
import { HOST as host } from './server.js'

/** A name without a number is the newest version. The others are npm aliases. */
export const PACKAGES = {
  'node-redis': 'redis',
  'node-redis 5': 'redis-5',
  'node-redis 4': 'redis-4',
  ioredis: 'ioredis',
  'ioredis 5': 'ioredis-5',
}

export const CLIENTS = Object.keys(PACKAGES)
export const CLUSTERS = CLIENTS.map((client) => `${client} cluster`)
export const SENTINELS = ['node-redis sentinel', 'ioredis sentinel', 'ioredis 5 sentinel']
export const LEGACY = 'node-redis 4 legacy'

/** What the sentinel calls the server that it watches. */
export const MASTER = 'main'

// A process loads only the client that it uses.
const load = createRequire(import.meta.url)
const ignore = () => {}

const nodeRedisFactories = {
  single: (lib, port, options) => lib.createClient({ socket: { host, port }, ...options }),
  legacy: (lib, port, options) =>
    lib.createClient({ socket: { host, port }, legacyMode: true, ...options }),
  cluster: (lib, port, options) =>
    lib.createCluster({ rootNodes: [{ socket: { host, port } }], ...options }),
  sentinel: (lib, port, options) =>
    lib.createSentinel({ name: MASTER, sentinelRootNodes: [{ host, port }], ...options }),
}

const ioRedisFactories = {
  single: (lib, port, options) => new lib.Redis({ host, port, ...options }),
  cluster: (lib, port, options) => new lib.Cluster([{ host, port }], options),
  sentinel: (lib, port, options) =>
    new lib.Redis({ name: MASTER, sentinels: [{ host, port }], ...options }),
}

export function parseKind(kind) {
  const [, client, form = 'single'] = /^(.+?)(?: (cluster|sentinel|legacy))?$/.exec(kind)
  return { client, form }
}

/** A client as a user would make it, on its way to being connected. */
export function openClient(kind, port, options = {}) {
  const { client, form } = parseKind(kind)
  const isIoRedis = client.startsWith('ioredis')
  const create = (isIoRedis ? ioRedisFactories : nodeRedisFactories)[form]
  const redis = create(load(PACKAGES[client]), port, options).on('error', ignore)
  const ready = isIoRedis ? options.lazyConnect || once(redis, 'ready') : redis.connect()
  Promise.resolve(ready).catch(ignore)
  const close = async () => (redis.destroy ? redis.destroy() : redis.disconnect())
  return {
    redis,
    ready,
    isReady: () => (isIoRedis ? redis.status === 'ready' : redis.isReady),
    // Some refuse to be closed twice.
    close: () => close().catch(ignore),
  }
}
