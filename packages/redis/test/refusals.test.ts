import { Redis } from 'ioredis'
import * as nodeRedis from 'redis'
import * as nodeRedis4 from 'redis-4'
import * as nodeRedis5 from 'redis-5'
import { acrossProcesses } from 'redux-inflight/redis'

// None of these clients ever connects.
const socket = { host: '127.0.0.1', port: 1 }
const sentinel = { name: 'main', sentinelRootNodes: [socket] }

test.each([
  [
    'a pool of node-redis 6',
    () => nodeRedis.createClientPool({ socket }),
    'a node-redis pool. Pass a client from createClient()',
  ],
  [
    'a pool of node-redis 5',
    () => nodeRedis5.createClientPool({ socket }),
    'a node-redis pool. Pass a client from createClient()',
  ],
  [
    'a Sentinel client of node-redis 5',
    () => nodeRedis5.createSentinel(sentinel),
    'a node-redis Sentinel client that has no duplicate(), as in version 5. Use node-redis 6',
  ],
  [
    'a Sentinel lease',
    () => nodeRedis.createSentinel(sentinel).acquire(),
    'a lease on a node-redis Sentinel client. Pass the Sentinel client itself',
  ],
  [
    'legacy() of node-redis 6',
    () => nodeRedis.createClient({ socket }).legacy(),
    "a node-redis client's legacy() or v4 interface. Pass the client itself",
  ],
  [
    'legacy() of node-redis 5',
    () => nodeRedis5.createClient({ socket }).legacy(),
    "a node-redis client's legacy() or v4 interface",
  ],
  [
    'v4 of node-redis 4',
    () => nodeRedis4.createClient({ socket, legacyMode: true }).v4,
    "a node-redis client's legacy() or v4 interface",
  ],
  [
    'a multi-database client',
    () => nodeRedis.createMultiDbClient({ databases: [{ options: { socket } }] }).client,
    'a node-redis multi-database client',
  ],
  [
    'an object shaped like node-redis 3',
    () => ({ eval() {}, duplicate() {}, send_command() {} }),
    'a client of node-redis 3 or older',
  ],
  [
    'an ioredis pipeline',
    () => new Redis({ ...socket, lazyConnect: true }).pipeline(),
    'an instance of Pipeline',
  ],
  [
    'a client of another library',
    () =>
      new (class RestRedis {
        eval() {}
      })(),
    'an instance of RestRedis. Pass a client of node-redis 4 to 6',
  ],
  ['a URL', () => 'redis://ada:secret@127.0.0.1:1', 'string. Pass a client'],
  ['null', () => null, 'null. Pass a client'],
])('%s is refused by name', async (_, create, name) => {
  const redis = await create()
  expect(() => acrossProcesses({ redis, scope: 'a' })).toThrow(
    `redis must be a connected node-redis or ioredis client, but got ${name}`,
  )
})

test('a connection that was not awaited is refused by name', () => {
  const redis = Promise.resolve(nodeRedis.createClient({ socket }))
  expect(() => acrossProcesses({ redis, scope: 'a' })).toThrow('but got a promise. Await it first.')
})
