import { noop } from '../../core/src/defer.js'
import type { Client } from './client.js'

export interface NodeRedis {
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

export function fromNodeRedis(redis: NodeRedis): Client {
  return {
    isDown: () => redis.isReady === false,
    eval: (script, keys, args) => redis.eval(script, { keys, arguments: args }),
    openSubscriber(onMessage, onError) {
      const connection = redis.duplicate()
      connection.on('error', onError)
      const connected = connection.connect()
      const destroy = async () => {
        await (connection.destroy ? connection.destroy() : connection.disconnect())
      }
      // It can drop a subscription to a channel that it is still leaving, so a channel's commands
      // take turns.
      const lastCommands = new Map<string, Promise<unknown>>()
      function inTurn(channel: string, send: () => Promise<unknown>) {
        const reply = (lastCommands.get(channel) ?? connected).then(send)
        const turn = reply.catch(noop).then(() => {
          if (lastCommands.get(channel) === turn) lastCommands.delete(channel)
        })
        lastCommands.set(channel, turn)
        return reply
      }
      return {
        subscribe: (channel) =>
          inTurn(channel, () => connection.subscribe(channel, () => onMessage(channel))),
        unsubscribe: (channel) => inTurn(channel, () => connection.unsubscribe(channel)),
        close() {
          destroy().catch(noop)
          // Older versions finish a connection attempt that was under way, and keep its socket.
          connected.finally(destroy).catch(noop)
        },
      }
    },
  }
}
