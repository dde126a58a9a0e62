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

export function hasTriggers({
  pollingInterval,
  refetchOnFocus,
  refetchOnReconnect,
}: AnyHookOptions): boolean {
  return pollingInterval !== undefined || !!refetchOnFocus || !!refetchOnReconnect
}

/** One hook's poll timer and its focus and online listeners. Each render starts them afresh. */
export class Triggers {
  private readonly fire: () => void
  private readonly stops: (() => void)[] = []
  /** How each option's source last stood. It outlasts a subscription, as a source may be inline. */
  private readonly wasActive: Record<string, boolean | undefined> = {}

  constructor(fire: () => void) {
    this.fire = fire
  }

  /** `idleSince` anchors the timer, so that starting it again does not put the poll off. */
  start(options: AnyHookOptions, getData: () => unknown, idleSince: number): void {
    this.follow('refetchOnFocus', options.refetchOnFocus, browserFocus)
    this.follow('refetchOnReconnect', options.refetchOnReconnect, browserOnline)

    const { pollingInterval } = options
    const ms =
      (typeof pollingInterval === 'function' ? pollingInterval(getData()) : pollingInterval) ?? 0
    if (ms === 0 || ms === false) return
    checkTime('pollingInterval', ms, MAX_DELAY)
    const timer = setTimeout(this.fire, Math.max(0, Math.min(ms, idleSince + ms - Date.now())))
    this.stops.push(() => clearTimeout(timer))
  }

  stop(): void {
    for (const stop of this.stops.splice(0)) stop()
  }

  private follow(name: string, option: boolean | Source | undefined, browser: Source): void {
    const { wasActive } = this
    if (!option) return void (wasActive[name] = undefined)
    const source = option === true ? browser : option
    checkSource(name, source)
    wasActive[name] ??= source.isActive()
    const onChange = () => {
      // Each browser event is news. Other sources may call back with none, even as one subscribes.
      const mayFire = source === browser || !wasActive[name]
      wasActive[name] = source.isActive()
      if (mayFire && wasActive[name]) this.fire()
    }
    this.stops.push(source.subscribe(onChange))
  }
}
