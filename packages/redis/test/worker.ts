// One process of a user's service. The test says when it asks, and how its load ends.
import { dedupe } from 'redux-inflight/core'
import { acrossProcesses } from 'redux-inflight/redis'
import { openClient } from './clients.js'

const { kind, port, lease } = JSON.parse(process.argv[2])
const client = openClient(kind, port)
const policy = acrossProcesses({ redis: client.redis, scope: 'test', lease, onError() {} })
let finish
let onDuplicate = () => {}

const get = dedupe(
  () => {
    process.send({ event: 'load' })
    return new Promise((resolve) => (finish = resolve))
  },
  { policies: [policy] },
)

const commands = {
  async ask(callers) {
    const calls = Array.from({ length: callers }, () => get('key').catch((error) => error.name))
    process.send({ event: 'results', value: await Promise.all(calls) })
  },
  finish: (value) => finish(value),
  /** Leaves each wait a little later than the one before, to catch every stage of connecting. */
  async askAndLeave(times) {
    for (let turns = 0; turns < times; turns++) {
      const opened = new Promise((resolve) => (onDuplicate = resolve))
      const call = get('key')
      await opened
      for (let turn = 0; turn < turns; turn++) await new Promise(setImmediate)
      get.cancel()
      await call.catch(() => {})
    }
    process.send({ event: 'left' })
  },
  /** Lets go of all that is the user's. Only the library could keep the process alive now. */
  shutDown() {
    get.cancel()
    client.close()
    process.disconnect()
  },
}

process.on('message', ({ command, value }) => commands[command](value))
client.ready.then(() => {
  const nodeClients = client.redis.masters?.map((master) => master.client) ?? []
  for (const redis of [client.redis, ...nodeClients]) {
    const duplicate = redis.duplicate.bind(redis)
    redis.duplicate = (...args) => {
      onDuplicate()
      return duplicate(...args)
    }
  }
  process.send({ event: 'ready' })
})
