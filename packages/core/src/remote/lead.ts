import { noop } from '../base/defer.js'
import { waitFor } from '../base/wait.js'
import { isCancelled } from '../errors/causes.js'
import type { LoaderContext } from '../flight/loader.js'
import type { Transport } from './carried.js'
import { packFailure, packResult } from './outcome.js'
import type { Outcome } from './outcome.js'

/**
 * Loads on behalf of other registries. `finish` sends them the outcome or, given none because the
 * load was cancelled, lets one of them take over.
 */
export async function lead(
  load: () => unknown,
  { key, signal }: LoaderContext,
  transport: Transport,
  finish: (outcome?: Outcome) => unknown,
): Promise<unknown> {
  let outcome: Outcome | undefined
  try {
    // A loader that ignores its signal must not keep the others waiting.
    const value = await waitFor<unknown>(signal, (resolve, reject) => {
      Promise.resolve(load()).then(resolve, reject)
      return noop
    })
    // If this throws, the leader's callers get the error too, so that it shows with no waiter at all.
    outcome = packResult(value, key, transport)
    return value
  } catch (error) {
    if (!isCancelled(error)) outcome = packFailure(error, key, transport)
    throw error
  } finally {
    // The outcome goes out before the callers get it: they may well leave the page, or exit.
    await finish(outcome)
  }
}
