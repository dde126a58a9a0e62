import type { Outcome } from '../../core/src/remote/outcome.js'
import type { Client } from './client.js'

/** Both clients queue commands while they reconnect, which would hang a caller. */
const COMMAND_TIME = 2000

// Every script takes KEYS = lease, outcome and ARGV = token, lease time, and then its own.

/** ARGV[3] is the token of the outcome that was there when this flight first asked, or '?' now. */
const CLAIM = `
local finished = redis.call('HGET', KEYS[2], 'token') or ''
if ARGV[3] ~= '?' and finished ~= '' and finished ~= ARGV[3] then
  return { 'done', redis.call('HGET', KEYS[2], 'json') }
end
if redis.call('SET', KEYS[1], ARGV[1], 'NX', 'PX', ARGV[2]) then return { 'lead' } end
return { 'wait', finished, redis.call('PTTL', KEYS[1]) }`

const RENEW = `
if redis.call('GET', KEYS[1]) ~= ARGV[1] then return 0 end
return redis.call('PEXPIRE', KEYS[1], ARGV[2])`

/** The outcome outlasts a lease, so that a waiter who missed the message finds it on its next look. */
const END = `
if redis.call('GET', KEYS[1]) ~= ARGV[1] then return 0 end
redis.call('DEL', KEYS[1])
if ARGV[4] then
  redis.call('HSET', KEYS[2], 'token', ARGV[1], 'json', ARGV[4])
  redis.call('PEXPIRE', KEYS[2], 2 * ARGV[2])
end
return redis.call('PUBLISH', ARGV[3], '')`

export type Claim =
  { turn: 'lead' } | { turn: 'wait'; ms: number } | { turn: 'done'; outcome: Outcome }

/** One flight's dealings with Redis. Only the holder of the lease can renew it or leave an outcome. */
export class Lease {
  readonly channel: string
  private readonly client: Client
  private readonly keys: string[]
  private readonly ms: number
  private readonly token = crypto.randomUUID()
  /** An outcome from before this flight asked is not its own: nothing is cached. */
  private earlierOutcome = '?'

  constructor(client: Client, name: string, ms: number) {
    // The braces put both keys in one hash slot. A brace in the name would end them early.
    const prefix = `redux-inflight:1:{${name.replaceAll('}', '\\u007d')}}`
    this.client = client
    this.channel = prefix
    this.keys = [`${prefix}:lease`, `${prefix}:outcome`]
    this.ms = ms
  }

  async claim(): Promise<Claim> {
    const [turn, text, ttl] = ((await this.run(CLAIM, this.earlierOutcome)) as unknown[]).map(
      String,
    )
    if (turn === 'done') return { turn, outcome: JSON.parse(text!) as Outcome }
    if (turn === 'lead') return { turn }
    if (this.earlierOutcome === '?') this.earlierOutcome = text!
    // Look again when the lease would run out, in case its holder has died or a message is lost.
    return { turn: 'wait', ms: Number(ttl) < 0 ? this.ms : Math.min(Number(ttl), this.ms) + 1 }
  }

  /** Resolves to whether the lease is still this flight's. */
  async renew(): Promise<boolean> {
    return Number(await this.run(RENEW)) === 1
  }

  /** Gives the lease up and wakes the waiters. Without an outcome, one of them takes over. */
  async end(outcome?: Outcome): Promise<void> {
    await this.run(END, this.channel, ...(outcome ? [JSON.stringify(outcome)] : []))
  }

  private async run(script: string, ...args: string[]): Promise<unknown> {
    if (this.client.isDown()) throw new Error('Redis is not connected.')
    let timer: ReturnType<typeof setTimeout> | undefined
    const tooLate = new Promise((_, reject) => {
      const fail = () => reject(new Error(`Redis did not answer within ${COMMAND_TIME} ms.`))
      // After a pause of this process, the reply may be waiting. The second timer lets it be read.
      timer = setTimeout(() => (timer = setTimeout(fail, 10)), COMMAND_TIME)
    })
    try {
      return await Promise.race([
        this.client.eval(script, this.keys, [this.token, `${this.ms}`, ...args]),
        tooLate,
      ])
    } finally {
      clearTimeout(timer)
    }
  }
}
