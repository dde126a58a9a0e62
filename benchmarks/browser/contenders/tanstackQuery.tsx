import {
  defaultScheduler,
  notifyManager,
  QueryClient,
  QueryClientProvider,
  useQuery,
} from '@tanstack/react-query'
import type { Contender } from '../contender.js'

type Scheduler = typeof defaultScheduler

/** Runs a frame's notifications in one callback, so that React renders once for all of them. */
export function oncePerFrame(): Scheduler {
  const waiting: (() => void)[] = []
  return (notify) => {
    if (waiting.push(notify) > 1) return
    requestAnimationFrame(() => waiting.splice(0).forEach((each) => each()))
  }
}

/** The default scheduler gives each query's notification a timer, and so a render, of its own. */
export const tanstackQuery =
  (scheduler: Scheduler = defaultScheduler): Contender =>
  (load) => {
    // The scheduler is global, but every set-up has a page to itself.
    notifyManager.setScheduler(scheduler)
    const client = new QueryClient()
    return {
      provide: (children) => <QueryClientProvider client={client}>{children}</QueryClientProvider>,
      useItem: (id) =>
        useQuery({
          queryKey: ['item', id],
          queryFn: () => load(id),
          // Results stay fresh and are never collected, as in redux-inflight.
          staleTime: Infinity,
          gcTime: Infinity,
          notifyOnChangeProps: ['data'],
        }).data,
    }
  }
