import type { LoaderContext } from '../../core/src/loader.js'
import type { Policy } from '../../core/src/policy.js'
import { lead } from '../../core/src/remote/lead.js'
import { createNamer } from '../../core/src/remote/name.js'
import type { ShareScope } from '../../core/src/remote/name.js'
import { unpack } from '../../core/src/remote/outcome.js'
import { handOver } from './handOver.js'
import { NAMESPACE } from './protocol.js'
import { structuredCloning } from './structuredClone.js'
import { waitForTurn } from './waitForTurn.js'

/** Options of `acrossTabs`. */
export interface AcrossTabsOptions<Arg, Context> {
  /** Says who may share, such as the user's id. Flights of different scopes never do. */
  scope: ShareScope<Arg, Context>
}

/** Node 24 has both APIs too, but there the registries belong to different users. */
function canShare(): boolean {
  const isBrowser = globalThis.isSecureContext
  return isBrowser && !!globalThis.navigator?.locks && typeof BroadcastChannel === 'function'
}

/**
 * Shares a flight among the tabs and workers of one origin: one loads, and all get its outcome. If
 * that one closes or cancels, exactly one other takes over. It caches nothing. On a server, or
 * where Web Locks or BroadcastChannel are missing, it loads locally.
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
    if (!canShare()) return load()

    const channel = new BroadcastChannel(name)
    const turn = await waitForTurn(channel, context.signal).catch((error) => {
      channel.close()
      if (context.signal.aborted) throw error
    })
    // A sandboxed frame has the API, but may not use it.
    if (!turn) return load()
    if ('outcome' in turn) {
      channel.close()
      return unpack(turn.outcome)
    }

    const stepDown = () => {
      channel.close()
      turn.release()
    }
    return lead(load, context, structuredCloning, (outcome) =>
      outcome ? handOver(channel, outcome, stepDown) : stepDown(),
    )
  }
}
