import { noop } from '../../core/src/defer.js'
import type { Client, Subscriber } from './client.js'

/** Wakes waiters by publish/subscribe. Its connection is open only while somebody waits. */
export class Wakeups {
  private readonly client: Client
  private readonly report: (error: unknown) => void
  private readonly waiters = new Map<string, Set<() => void>>()
  private subscriber?: Subscriber

  constructor(client: Client, report: (error: unknown) => void) {
    this.client = client
    this.report = report
  }

  /**
   * Calls `wake` on each message, and once the subscription stands, since a message may have come
   * before that. Returns the function that stops.
   */
  listen(channel: string, wake: () => void): () => void {
    const { waiters } = this
    const subscriber = (this.subscriber ??= this.open())
    const group = waiters.get(channel) ?? new Set()
    if (!group.size)
      subscriber.subscribe(channel).then(() => this.wake(channel), this.reportWhileOpen(subscriber))
    else wake()
    waiters.set(channel, group.add(wake))

    return () => {
      group.delete(wake)
      if (group.size) return
      waiters.delete(channel)
      if (waiters.size) return void subscriber.unsubscribe(channel).catch(noop)
      this.subscriber = undefined
      subscriber.close()
    }
  }

  private open(): Subscriber {
    const subscriber: Subscriber = this.client.openSubscriber(
      (channel) => this.wake(channel),
      (error) => this.reportWhileOpen(subscriber)(error),
    )
    return subscriber
  }

  private wake(channel: string): void {
    this.waiters.get(channel)?.forEach((wake) => wake())
  }

  /** Closing a connection fails whatever it had queued, which is no news. */
  private reportWhileOpen(subscriber: Subscriber) {
    return (error: unknown) => this.subscriber === subscriber && this.report(error)
  }
}
