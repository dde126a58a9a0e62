/** A node-redis or ioredis client: of one server, of a cluster, or through Sentinel. */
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
