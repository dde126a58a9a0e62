import { checkCount, checkFunction, checkOptions, checkTime, MAX_DELAY } from '../checks.js'
import { isCancelled } from '../errors.js'
import type { Policy } from '../policy.js'
import { createSharedSleep } from '../wait.js'

const FIRST_BACKOFF = 500
const MAX_BACKOFF = 30_000
const MAX_RETRY_AFTER = 60_000

/** Options of `retry`. `attempt` is the number of the attempt that failed, from 1. */
export interface RetryOptions {
  /** How many times to try, the first included. The default is 3. */
  attempts?: number
  /** The wait before the next attempt, in place of the backoff. `Retry-After` overrides it. */
  delay?: number | ((attempt: number, error: unknown) => number)
  /** Whether to try again. By default: not after a cancellation, or a 4xx other than 408 and 429. */
  when?: (error: unknown, attempt: number) => boolean
}

/** An axios error, an error that carries a fetch `Response`, or such a response itself. */
interface HttpError {
  status?: unknown
  headers?: { get?(name: string): unknown; 'retry-after'?: unknown }
  response?: HttpError
}

/** Tries a failed load again, with exponential backoff and jitter, or as `Retry-After` asks. */
export function retry(options: RetryOptions = {}): Policy {
  checkOptions('retry', options)
  const { attempts = 3, delay, when = isWorthRetrying } = options
  checkCount('attempts', attempts)
  checkFunction('when', when)
  if (typeof delay !== 'function') checkTime('delay', delay ?? 0, MAX_DELAY)
  // The keys of a failed batch must wake together, or each would be sent again on its own.
  const sleepTogether = createSharedSleep()

  return (next) => async (arg, context) => {
    for (let attempt = 1; ; attempt++) {
      try {
        return await next(arg, context)
      } catch (error) {
        if (attempt >= attempts || context.signal.aborted || !when(error, attempt)) throw error
        const ms =
          retryAfter(error) ?? (typeof delay === 'function' ? delay(attempt, error) : delay)
        if (ms !== undefined) checkTime('delay', ms, MAX_DELAY)
        await sleepTogether(ms ?? `backoff ${attempt}`, ms ?? backoff(attempt), context.signal)
      }
    }
  }
}

/** The jitter keeps clients that failed together from coming back together. */
function backoff(attempt: number): number {
  return Math.min(MAX_BACKOFF, FIRST_BACKOFF * 2 ** (attempt - 1)) * (0.5 + Math.random() / 2)
}

function isWorthRetrying(error: unknown): boolean {
  const { status, response } = Object(error) as HttpError
  const code = Number(status ?? response?.status)
  const isClientError = code >= 400 && code < 500 && code !== 408 && code !== 429
  return !isClientError && !isCancelled(error)
}

function retryAfter(error: unknown): number | undefined {
  const { response, headers = response?.headers } = Object(error) as HttpError
  const header = headers?.get?.('retry-after') ?? headers?.['retry-after']
  if (typeof header !== 'string' && typeof header !== 'number') return
  const text = String(header).trim()
  // `Date.parse` finds a date in almost anything, "-1" included. An HTTP date opens with a weekday.
  const date = /^[a-z]{3}/i.test(text) ? Date.parse(text) : NaN
  const ms = /^\d+(\.\d+)?$/.test(text) ? Number(text) * 1000 : date - Date.now()
  return Number.isNaN(ms) ? undefined : Math.min(MAX_RETRY_AFTER, Math.max(0, ms))
}
