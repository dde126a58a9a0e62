import { readConditions, shouldFail } from './conditions.ts'
import { SpentTokenError } from './data/token.ts'
import { route } from './routes.ts'

export interface Reply {
  status: number
  body: unknown
}

export const UNAVAILABLE: Reply = { status: 503, body: { message: 'Service unavailable' } }

const repliesByKey = new Map<string, Reply>()

/** Carries a request out, unless its conditions make it fail. */
export function carryOut(method: string, { pathname, searchParams }: URL): Reply {
  if (shouldFail(readConditions(searchParams))) return UNAVAILABLE
  try {
    const body = route(`${method} ${pathname}`, searchParams)
    return body === undefined
      ? { status: 404, body: { message: 'Not found' } }
      : { status: 200, body }
  } catch (error) {
    return replyToError(error)
  }
}

/** Repeats the reply that this `Idempotency-Key` has had. Only a success is kept, so a failure can be retried. */
export function carryOutOnce(key: string, method: string, url: URL): Reply {
  const name = JSON.stringify([readConditions(url.searchParams).round, key])
  const reply = repliesByKey.get(name) ?? carryOut(method, url)
  if (reply.status === 200) repliesByKey.set(name, reply)
  return reply
}

export function replyToError(error: unknown): Reply {
  const body = { message: String(error) }
  if (error instanceof SpentTokenError) return { status: 401, body }
  return { status: error instanceof RangeError ? 400 : 500, body }
}
