import type { Client } from './client.js'

export interface IoRedis {
  status: string
  eval(script: string, keyCount: number, ...args: string[]): Promise<unknown>
  isCluster?: boolean
  duplicate(options: object): IoRedis
  duplicate(startupNodes: [], options: object): IoRedis
  on(event: 'error' | 'message', listener: (errorOrChannel: unknown) => void): unknown
  subscribe(channel: string): Promise<unknown>
  unsubscribe(channel: string): Promise<unknown>
  disconnect(): void
}

export function fromIoRedis(redis: IoRedis): Client {
  return {
    isDown: () => ['reconnecting', 'close', 'end'].includes(redis.status),
    eval: (script, keys, args) => redis.eval(script, keys.length, ...keys, ...args),
    openSubscriber(onMessage, onError) {
      // The first subscription is made while it connects, whatever the user's client allows.
      const options = { enableOfflineQueue: true, autoResubscribe: true }
      const connection = redis.isCluster ? redis.duplicate([], options) : redis.duplicate(options)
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
