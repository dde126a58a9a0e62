// Clients whose commands a test answers by hand, to stage what the *.e2e.ts files cannot force on a
// real server. Those files are what tests the scripts.
import { EventEmitter } from 'node:events'
import { CLAIM, END, RENEW } from '../src/scripts.js'

const NAMES = new Map([
  [CLAIM, 'claim'],
  [RENEW, 'renew'],
  [END, 'end'],
])

/** Returns a promise that is settled through the entry that it adds to `list`. */
const ask = (list, entry) =>
  new Promise((reply, fail) => list.push(Object.assign(entry, { reply, fail })))

function createServer() {
  const commands = []
  return {
    commands,
    subscribers: [],
    names: () => commands.map(({ name }) => name),
    run: (script, keys, args) => ask(commands, { name: NAMES.get(script), keys, args }),
  }
}

/** `log` has what was asked of it, in order, and `pending` the means to answer. */
function addSubscriber(server, options) {
  const subscriber = Object.assign(new EventEmitter(), { options, log: [], pending: [] })
  subscriber.send = (name, channel) => {
    subscriber.log.push(name)
    return ask(subscriber.pending, { name, channel })
  }
  subscriber.close = () => void subscriber.log.push('close')
  server.subscribers.push(subscriber)
  return subscriber
}

export function ioRedis({ isCluster = false } = {}) {
  const server = createServer()
  const redis = {
    status: 'ready',
    isCluster,
    send_command() {},
    eval: (script, count, ...rest) => server.run(script, rest.slice(0, count), rest.slice(count)),
    duplicate(...args) {
      const subscriber = addSubscriber(server, args)
      return Object.assign(subscriber, {
        subscribe: (channel) => subscriber.send('subscribe', channel),
        unsubscribe: (channel) => subscriber.send('unsubscribe', channel),
        disconnect: subscriber.close,
        publish: (channel) => subscriber.emit('message', channel),
      })
    },
  }
  return { ...server, redis, goDown: () => (redis.status = 'reconnecting') }
}

export function nodeRedis({ version = 6, isSentinel = false, dialsForEver = false } = {}) {
  const server = createServer()
  const redis = {
    isOpen: true,
    isReady: true,
    eval: (script, { keys, arguments: args }) => server.run(script, keys, args),
    duplicate(...args) {
      const subscriber = addSubscriber(server, args)
      const listeners = new Map()
      return Object.assign(subscriber, isSentinel && { getSentinelNode() {} }, {
        connect() {
          const connected = new Promise((resolve) => subscriber.once('connect', resolve))
          if (!dialsForEver) subscriber.emit('connect')
          return connected
        },
        subscribe(channel, listener) {
          listeners.set(channel, listener)
          return subscriber.send('subscribe', channel)
        },
        unsubscribe: (channel) => subscriber.send('unsubscribe', channel),
        [version > 4 ? 'destroy' : 'disconnect']: subscriber.close,
        publish: (channel) => listeners.get(channel)?.(),
      })
    },
  }
  return { ...server, redis, goDown: () => (redis.isReady = false) }
}

/** Only `v4` returns promises. */
export function legacyNodeRedis() {
  const client = nodeRedis({ version: 4 })
  const v4 = { eval: client.redis.eval }
  Object.assign(client.redis, { options: { legacyMode: true }, v4, eval() {} })
  return client
}

/** In version 4 only `sendCommand` finds the node of a key, and later only `eval` adds a prefix. */
export function nodeRedisCluster({ version = 6 } = {}) {
  const node = nodeRedis({ version })
  function sendCommand(firstKey, isReadonly, [name, script, count, ...rest]) {
    if (name !== 'EVAL' || isReadonly || firstKey !== rest[0]) throw new Error('MOVED')
    return node.run(script, rest.slice(0, Number(count)), rest.slice(Number(count)))
  }
  const redis = {
    isOpen: true,
    masters: [{}, { client: { isReady: false } }, { client: node.redis }],
    duplicate() {},
    ...(version > 4 ? { eval: node.redis.eval, destroy() {} } : { eval() {}, sendCommand }),
  }
  return { ...node, redis, goDown: () => (redis.isOpen = false) }
}
