import type { Table } from '../base/table.js'

/** What features attach to: a registry's kernel, or a store's link. */
export interface FeatureHost {
  readonly features: Table<object>
}

/**
 * Declares state that each host has one of, and returns the function that gets it. `attach` runs on
 * the first use in a host: it subscribes to the host's events, and returns the state. So a feature
 * that is not used costs no time, and one that is not imported costs no bytes.
 *
 * The state is found by `name`, so an app that loads both builds of this package still has one.
 *
 * @example
 * const loadCountOf = defineFeature('loadCount', (kernel: Kernel) => {
 *   const count = { loads: 0 }
 *   kernel.events.on('start', () => count.loads++)
 *   return count
 * })
 */
export function defineFeature<Host extends FeatureHost, State extends object>(
  name: string,
  attach: (host: Host) => State,
): (host: Host) => State {
  return (host) => (host.features[name] ??= attach(host)) as State
}
