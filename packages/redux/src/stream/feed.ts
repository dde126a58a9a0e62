import {
  abortError,
  abortWith,
  browserOnline,
  defer,
  onAbort,
  waitFor,
} from '../../../core/src/internal.js'
import type { Flight, FlightContext, Job, Transport } from '../../../core/src/internal.js'
import { warnOnce } from '../store/warn.js'
import type { Fold } from './fold.js'
import type { Pacing } from './pacing.js'
import { close, readChunks, readerOf } from './readChunks.js'
import { Relay } from './relay.js'
import type { Relayed } from './relay.js'
import type { Health } from './types.js'

const CONNECTING: Health = { connection: 'connecting' }
const OPEN: Health = { connection: 'open' }

interface Parts {
  readonly flight: Flight
  readonly source: Job['load']
  readonly fold: Fold
  readonly pacing: Pacing
  readonly serializeError: (error: unknown) => unknown
  readonly onHealth: () => void
}

/** One connection, with the wait before it. */
interface Attempt {
  readonly controller: AbortController
  hasConnected?: boolean
  /** Set when the stream starts over, a moment before the abort. */
  isDropped?: boolean
}

/** One flight of a stream. It outlasts its connections, so callers wait on through all of them. */
export class Feed implements Relayed {
  readonly fold: Fold
  health = CONNECTING
  /** Whether it has its final data, so that it is too late to start over. */
  isDone = false
  private readonly parts: Parts
  private attempt?: Attempt
  private relay?: Relay
  private nextWait = 0

  constructor(parts: Parts) {
    this.parts = parts
    this.fold = parts.fold
    parts.flight.whenEnded(() => {
      this.fold.stop()
      this.relay?.close()
      if (this.attempt) abortWith(this.attempt.controller, abortError())
    })
  }

  /** `acrossTabs` calls this, with the name by which other tabs know the flight. */
  readonly share = (name: string, transport: Transport): void => {
    this.relay ??= new Relay(this, name, transport)
  }

  /** Connects until the source ends, or fails for good. Policies wrap this. */
  async run(context: FlightContext): Promise<unknown> {
    const { flight } = this.parts
    // Another tab, or an attempt that a policy gave up, has been connected before.
    if (this.health.connection === 'open')
      this.setHealth({ ...this.health, connection: 'reconnecting' })
    this.relay?.lead()
    try {
      while (!(await this.tryOnce(context))) if (flight.status) throw abortError()
      this.isDone = true
      return this.fold.data
    } finally {
      this.relay?.resign()
    }
  }

  /** Drops the connection and what has been folded, for an invalidation or a forced call. */
  restart(isForced: boolean): void {
    const { attempt, relay } = this
    const { flight, pacing } = this.parts
    flight.isOutdated = false
    if (relay && !relay.isLeading) return relay.askForRestart(isForced)
    const wasConnected = attempt?.hasConnected && !attempt.isDropped
    if (!wasConnected && !this.fold.hasBegun && !isForced) return

    this.nextWait = isForced ? 0 : pacing.afterInvalidation()
    if (this.nextWait && process.env.NODE_ENV !== 'production') warnOfLoop(flight)
    this.fold.reset()
    this.setHealth(CONNECTING)
    relay?.sendData()
    if (!attempt) return
    attempt.isDropped = true
    // This may be the middle of a dispatch, which is no time for abort listeners.
    defer(() => abortWith(attempt.controller, abortError('The stream starts over')))
  }

  setHealth(health: Health): void {
    const { connection, failures } = this.health
    if (health.connection === connection && health.failures?.count === failures?.count) return
    this.health = health
    this.relay?.pass()
    this.parts.onHealth()
  }

  /** Ends the flight for a fault that no new connection would mend. */
  fail(error: unknown): void {
    const { flight } = this.parts
    this.fold.flush()
    flight.kernel.end(flight, 'rejected', error)
  }

  /** Resolves to whether the source has ended. Rejects if the stream is to fail. */
  private async tryOnce(context: FlightContext): Promise<boolean> {
    const controller = new AbortController()
    const attempt: Attempt = (this.attempt = { controller })
    const ms = this.nextWait
    this.nextWait = 0
    if (context.signal.aborted) throw abortError(context.signal.reason)
    const stopListening = onAbort(context.signal, () =>
      abortWith(controller, context.signal.reason),
    )
    try {
      if (ms) await pause(ms, controller.signal)
      if (!attempt.isDropped) await this.connect(attempt, context)
      return !attempt.isDropped
    } catch (error) {
      if (context.signal.aborted || this.parts.flight.status) throw error
      if (!attempt.isDropped) this.planReconnect(error)
      return false
    } finally {
      stopListening()
      abortWith(controller, abortError('The connection has ended'))
    }
  }

  private async connect(attempt: Attempt, outer: FlightContext): Promise<void> {
    const { flight, source, pacing, fold } = this.parts
    const { signal } = attempt.controller
    const markOpen = () => void (attempt.isDropped || signal.aborted || this.setHealth(OPEN))
    const scoped = flight.kernel.contextFor({ flight, signal })
    const context = { ...outer, ...scoped, data: fold.data, markOpen }
    attempt.hasConnected = true
    pacing.onConnecting()

    const chunks = await waitFor<unknown>(signal, (resolve, reject) => {
      const opening = Promise.resolve(source(flight.arg, context))
      opening.then(resolve, reject)
      // What a source that ignores its signal opens too late must still be closed.
      return () => signal.aborted && opening.then(closeUnread, reject)
    })
    if (signal.aborted) return closeUnread(chunks)
    const reader = readerOf(chunks)
    if (!reader) return this.fail(notIterable(flight, chunks))

    await readChunks(reader, signal, (chunk) => {
      if (attempt.isDropped) return
      if (this.health !== OPEN) markOpen()
      try {
        fold.add(chunk)
        this.relay?.pass(chunk)
      } catch (error) {
        this.fail(error)
      }
    })
  }

  private planReconnect(error: unknown): void {
    const { pacing, serializeError } = this.parts
    const count = (this.health.failures?.count ?? 0) + 1
    const ms = pacing.afterFailure(error, count, this.health.connection === 'open')
    if (ms === undefined) throw error
    // Even a wait of 0 takes a timer, or a source that fails at once would keep the thread.
    this.nextWait = Math.max(1, ms)
    this.setHealth({
      connection: 'reconnecting',
      failures: { count, error: serializeError(error) },
    })
  }
}

/** Waits, but no longer than until the browser is back online. */
function pause(ms: number, signal: AbortSignal): Promise<void> {
  return waitFor(signal, (wake) => {
    const timer = setTimeout(wake, ms)
    const unsubscribe = browserOnline.subscribe(() => browserOnline.isActive() && wake())
    return () => {
      clearTimeout(timer)
      unsubscribe()
    }
  })
}

function closeUnread(chunks: unknown): void {
  close(readerOf(chunks))
}

function notIterable({ key }: Flight, chunks: unknown): Error {
  return new TypeError(
    `The source of ${key} must return an async iterable or a ReadableStream, but got ` +
      `${chunks === null ? 'null' : typeof chunks}. Write it as an async generator, or use an adapter.`,
  )
}

function warnOfLoop({ kernel, key }: Flight): void {
  warnOnce(
    kernel,
    `restarts of ${key}`,
    `${key} keeps being invalidated as soon as it connects, so it now waits before each connection. ` +
      'Its source, or something that reacts to its chunks, may be invalidating it.',
  )
}
