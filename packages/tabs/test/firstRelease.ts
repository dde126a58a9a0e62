// The protocol as version 0.1.0 speaks it, for a tab that has stayed open since then. It must not
// follow changes to ../src.
import { noop } from '../../core/src/internal.js'
import type { Policy } from '../../core/src/index.js'

type Outcome = { status: 'fulfilled'; value: unknown }
type Turn = { outcome: Outcome } | { release: () => void }
type Message = MessageEvent<
  { type: 'listening'; ticket: string } | { type: 'outcome'; tickets: string[]; outcome: Outcome }
>

function acquire(name: string, signal: AbortSignal): Promise<() => void> {
  return new Promise((resolve, reject) => {
    const hold = () => new Promise<void>((release) => resolve(release))
    navigator.locks.request(name, { signal }, hold).catch(reject)
  })
}

async function waitForTurn(channel: BroadcastChannel): Promise<Turn> {
  const ticket = `${channel.name}/${crypto.randomUUID()}`
  const withdrawal = new AbortController()
  channel.postMessage({ type: 'listening', ticket })
  const ticketHeld = acquire(ticket, withdrawal.signal).catch(() => noop)
  const turn = await new Promise<Turn>((resolve) => {
    channel.onmessage = ({ data }: Message) => {
      if (data.type !== 'outcome' || !data.tickets.includes(ticket)) return
      withdrawal.abort()
      resolve({ outcome: data.outcome })
    }
    acquire(channel.name, withdrawal.signal).then(
      (release) => (withdrawal.signal.aborted ? release() : resolve({ release })),
      noop,
    )
  })
  channel.onmessage = null
  withdrawal.abort()
  void ticketHeld.then((release) => release())
  return turn
}

async function handOver(channel: BroadcastChannel, outcome: Outcome, onDone: () => void) {
  const { held = [] } = await navigator.locks.query()
  const tickets = held.flatMap(({ name }) => (name?.startsWith(`${channel.name}/`) ? name : []))
  const send = () => channel.postMessage({ type: 'outcome', tickets, outcome })
  channel.onmessage = ({ data }: Message) => {
    if (data.type === 'listening' && tickets.includes(data.ticket)) send()
  }
  const patience = AbortSignal.timeout(5000)
  const taken = tickets.map((ticket) => acquire(ticket, patience).then((free) => free(), noop))
  void Promise.all(taken).then(onDone)
  send()
}

/** Covers loads that succeed. */
export function acrossTabs(scope: string): Policy<unknown> {
  return (next) => async (arg, context) => {
    const channel = new BroadcastChannel(`redux-inflight/1/${JSON.stringify([scope, context.key])}`)
    const turn = await waitForTurn(channel)
    if ('outcome' in turn) {
      channel.close()
      return turn.outcome.value
    }
    const value = await next(arg, context)
    await handOver(channel, { status: 'fulfilled', value }, () => {
      channel.close()
      turn.release()
    })
    return value
  }
}
