import type { Source } from '../../../redux/src/index.js'

/** Options of the hooks that read a request. They may be written inline. */
export interface HookOptions<Data, Selected = Data> {
  /** Picks or derives what the component needs. It renders only when that changes. */
  select?: (data: Data) => Selected
  /** After the argument changes, shows the previous one's data until the new one has its own. */
  keepPreviousData?: boolean
  /** Loads again this many milliseconds after each load ends. `0` and `false` stop it. */
  pollingInterval?: number | false | ((data: Data | undefined) => number | false | undefined)
  /** Loads again when the window regains focus, or when a source of your own becomes active. */
  refetchOnFocus?: boolean | Source
  /** Loads again when the browser is back online, or when a source of your own becomes active. */
  refetchOnReconnect?: boolean | Source
  /** Whether unmounting, or changing the argument, leaves the flight. The default is true. */
  abortOnUnmount?: boolean
}

export type AnyHookOptions = HookOptions<unknown, unknown>
