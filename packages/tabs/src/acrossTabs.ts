import { noop } from '../../core/src/defer.js'
import { isCancelled } from '../../core/src/errors.js'
import type { LoaderContext } from '../../core/src/loader.js'
import type { Policy } from '../../core/src/policy.js'
import { createNamer } from '../../core/src/remote/name.js'
import type { ShareScope } from '../../core/src/remote/name.js'
import { unpack } from '../../core/src/remote/outcome.js'
import type { Outcome } from '../../core/src/remote/outcome.js'
import { waitFor } from '../../core/src/wait.js'
import { handOver } from './handOver.js'
import { NAMESPACE } from './protocol.js'
import type { FlightChannel } from './protocol.js'
import { cloneFailure, cloneResult } from './structuredClone.js'
import { waitForTurn } from './waitForTurn.js'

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
 * const refresh = dedupe(refreshToken, { policies: [acrossTabs({ scope: `refresh/${userId}` })] })
 */
export function acrossTabs<Arg = unknown, Context = LoaderContext>(
  options: AcrossTabsOptions<Arg, Context>,
): Policy<Arg> {
  const nameOf = createNamer(options?.scope)

  return (next) => async (arg, context) => {
    const name = NAMESPACE + nameOf(arg, context)
    const load = () => next(arg, context)
    if (!globalThis.navigator?.locks || typeof BroadcastChannel !== 'function') return load()

    const channel = new BroadcastChannel(name)
    const turn = await waitForTurn(channel, context.signal).catch((error) => {
      channel.close()
      if (context.signal.aborted) throw error
    })
    // A sandboxed frame has the API, but may not use it.
    if (!turn) return load()
    if ('release' in turn) return lead(channel, turn.release, load, context)
    channel.close()
    return unpack(turn.outcome)
  }
}

async function lead(
  channel: FlightChannel,
  release: () => void,
  load: () => unknown,
  { key, signal }: LoaderContext,
): Promise<unknown> {
  function stepDown() {
    channel.close()
    release()
  }

  let outcome: Outcome | undefined
  try {
    // A loader that ignores its signal must not keep the other tabs waiting.
    const value = await waitFor<unknown>(signal, (resolve, reject) => {
      new Promise((settle) => settle(load())).then(resolve, reject)
      return noop
    })
    // If this throws, the leader's callers get the error too, so that it shows with a single tab.
    outcome = cloneResult(value, key)
    return value
  } catch (error) {
    if (!isCancelled(error)) outcome = cloneFailure(error, key)
    throw error
  } finally {
    // The outcome goes out before the callers get it: they may well leave the page.
    if (outcome) await handOver(channel, outcome, stepDown)
    else stepDown()
  }
}
