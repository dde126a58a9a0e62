import { noop } from '../../core/src/defer.js'
import { isCancelled } from '../../core/src/errors.js'
import type { LoaderContext } from '../../core/src/loader.js'
import type { Policy } from '../../core/src/policy.js'
import { createNamer } from '../../core/src/remote/name.js'
import type { ShareScope } from '../../core/src/remote/name.js'
import { packFailure, packResult, unpack } from '../../core/src/remote/outcome.js'
import type { Outcome } from '../../core/src/remote/outcome.js'
import { waitFor } from '../../core/src/wait.js'
import { acquire } from './lock.js'
import { structuredCloning } from './structuredClone.js'

// The holder of the `lead` lock loads. The browser releases it when the tab closes, and gives it to
// exactly one waiter. A lock can overtake a message, though, so a leader that has finished keeps it
// until every waiter has the outcome: waiters hold `wait` in shared mode, and the leader asks for it
// exclusively. Tabs that ask later queue behind that request, and so belong to the next flight.

/** How long a finished leader waits for a tab that does not respond. */
const HANDOVER_TIME = 5000
const HELLO = 'hello'

/** Options of `acrossTabs`. */
export interface AcrossTabsOptions<Arg, Context> {
  /** Says who may share, such as the user's id. Flights of different scopes never do. */
  scope: ShareScope<Arg, Context>
}

/**
 * Shares a flight among the tabs and workers of one origin: one loads, and all get its outcome. If
 * that one closes or cancels, exactly one other takes over. It caches nothing, and where Web Locks
 * or BroadcastChannel are missing, it loads locally.
 *
 * @example
 * const refresh = dedupe(refreshToken, { policies: [acrossTabs({ scope: `token/${userId}` })] })
 */
export function acrossTabs<Arg = unknown, Context = LoaderContext>(
  options: AcrossTabsOptions<Arg, Context>,
): Policy<Arg> {
  const nameOf = createNamer(options?.scope)

  return (next) => async (arg, context) => {
    const name = `redux-inflight/1/${nameOf(arg, context)}`
    const load = async () => next(arg, context)
    if (!globalThis.navigator?.locks || typeof BroadcastChannel !== 'function') return load()

    const channel = new BroadcastChannel(name)
    const turn = await waitForTurn(name, channel, context.signal).catch((error) => {
      channel.close()
      if (context.signal.aborted) throw error
    })
    // A sandboxed frame has the API, but may not use it.
    if (!turn) return load()
    if (typeof turn === 'function') return lead(name, channel, turn, load, context)
    channel.close()
    return unpack(turn)
  }
}

/** Resolves to another tab's outcome, or to the release of the `lead` lock if it is this tab's turn. */
function waitForTurn(name: string, channel: BroadcastChannel, signal: AbortSignal) {
  return waitFor<Outcome | (() => void)>(signal, (resolve, reject) => {
    const withdrawal = new AbortController()
    let stopWaiting = noop
    let hasOutcome = false

    async function queueUp() {
      stopWaiting = await acquire(`${name}/wait`, 'shared', withdrawal.signal)
      if (withdrawal.signal.aborted) return stopWaiting()
      channel.onmessage = ({ data }: MessageEvent<Outcome | typeof HELLO>) => {
        if (data === HELLO) return
        hasOutcome = true
        resolve(data)
      }
      channel.postMessage(HELLO)
      const release = await acquire(`${name}/lead`, 'exclusive', withdrawal.signal)
      if (withdrawal.signal.aborted || hasOutcome) release()
      else resolve(release)
    }
    queueUp().catch(reject)

    return () => {
      withdrawal.abort()
      stopWaiting()
    }
  })
}

async function lead(
  name: string,
  channel: BroadcastChannel,
  release: () => void,
  load: () => Promise<unknown>,
  { key, signal }: LoaderContext,
): Promise<unknown> {
  let outcome: Outcome | undefined
  try {
    const value = await waitFor(signal, (resolve, reject) => {
      load().then(resolve, reject)
      return noop
    })
    // The leader's callers get the same error as the others, so that it shows with one tab too.
    outcome = packResult(value, key, structuredCloning)
    return value
  } catch (error) {
    if (!isCancelled(error)) outcome = packFailure(error, key, structuredCloning)
    throw error
  } finally {
    void (outcome ? handOver(name, channel, outcome) : Promise.resolve())
      .catch(console.error)
      .finally(() => {
        channel.close()
        release()
      })
  }
}

async function handOver(name: string, channel: BroadcastChannel, outcome: Outcome): Promise<void> {
  // Callers may change the result once they have it.
  const copy = structuredClone(outcome)
  const patience = new AbortController()
  const timer = setTimeout(() => patience.abort(), HANDOVER_TIME)
  const allInformed = acquire(`${name}/wait`, 'exclusive', patience.signal).catch(() => noop)
  // A round trip puts that request ahead of any that a tab makes on getting the outcome.
  await navigator.locks.query()
  channel.onmessage = ({ data }) => data === HELLO && channel.postMessage(copy)
  channel.postMessage(copy)
  const release = await allInformed
  clearTimeout(timer)
  channel.onmessage = null
  release()
}
