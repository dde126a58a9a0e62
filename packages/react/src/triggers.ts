import {
  browserOnline,
  checkSource,
  checkTime,
  listen,
  MAX_DELAY,
} from '../../redux/src/forHooks.js'
import type { Source } from '../../redux/src/index.js'
import type { AnyHookOptions } from './options.js'

const browserFocus: Source = {
  isActive: () => globalThis.document?.visibilityState !== 'hidden',
  subscribe: (listener) => listen(['focus', 'visibilitychange'], listener),
}

/**
 * Starts the poll timer and the focus and online listeners that the options ask for. `idleSince`
 * anchors the timer, so that starting it again on each render does not put the poll off.
 *
 * @returns The functions that stop them.
 */
export function startTriggers(
  { pollingInterval, refetchOnFocus, refetchOnReconnect }: AnyHookOptions,
  data: unknown,
  idleSince: number,
  fire: () => void,
): (() => void)[] {
  const ms =
    (typeof pollingInterval === 'function' ? pollingInterval(data) : pollingInterval) ?? false
  if (ms !== false) checkTime('pollingInterval', ms, MAX_DELAY)

  const stops: (() => void)[] = []
  const follow = (name: string, option: boolean | Source | undefined, browser: Source) => {
    if (!option) return
    const source = option === true ? browser : option
    checkSource(name, source)
    stops.push(source.subscribe(() => source.isActive() && fire()))
  }
  follow('refetchOnFocus', refetchOnFocus, browserFocus)
  follow('refetchOnReconnect', refetchOnReconnect, browserOnline)

  if (ms) {
    const timer = setTimeout(fire, Math.max(0, Math.min(ms, idleSince + ms - Date.now())))
    stops.push(() => clearTimeout(timer))
  }
  return stops
}
