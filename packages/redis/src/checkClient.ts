const EXPECTED = 'redis must be a connected node-redis or ioredis client'
const USE_CLIENT = 'Pass a client from createClient(), which can serve many flights at once.'

/** Says what an object is and what to pass instead, if it is known not to work. */
function explain(redis: object): [name: string, fix: string] | undefined {
  const has = (...names: string[]) => names.every((name) => name in redis)
  if (has('then')) return ['a promise', 'Await it first.']
  // A pool would send a flight's commands over several connections, and so out of order.
  if (has('totalClients', 'execute')) return ['a node-redis pool', USE_CLIENT]
  if (has('_mgr')) return ['a node-redis multi-database client', USE_CLIENT]
  if (has('send_command', 'duplicate') && !has('status')) {
    return ['a client of node-redis 3 or older', 'Use node-redis 4 or later.']
  }
  if (has('duplicate')) return
  if (has('getSentinelNode')) {
    return [
      'a node-redis Sentinel client that has no duplicate(), as in version 5',
      'Use node-redis 6, or ioredis with `sentinels`.',
    ]
  }
  if (has('eval', 'release')) {
    return ['a lease on a node-redis Sentinel client', 'Pass the Sentinel client itself.']
  }
  if (has('EVAL') && !has('on')) {
    return ["a node-redis client's legacy() or v4 interface", 'Pass the client itself.']
  }
}

/** @throws TypeError that names what arrived, unless it can run scripts and be duplicated. */
export function checkClient(redis: unknown): void {
  const object = Object(redis) as { eval?: unknown; duplicate?: unknown }
  const known = explain(object)
  if (known) throw new TypeError(`${EXPECTED}, but got ${known[0]}. ${known[1]}`)
  if (typeof object.eval === 'function' && typeof object.duplicate === 'function') return

  // The value itself is never shown: a URL may hold a password.
  const name =
    object === redis
      ? `an instance of ${object.constructor?.name || 'Object'}`
      : redis === null
        ? 'null'
        : typeof redis
  throw new TypeError(
    `${EXPECTED}, but got ${name}. Pass a client of node-redis 4 to 6, or of ioredis 5 or 6.`,
  )
}
