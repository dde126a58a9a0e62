import { useInsertionEffect, useMemo, useSyncExternalStore } from 'react'
import { isCancelled } from '../../../redux/src/index.js'
import type { CallerPromise, Mutation, StoredError } from '../../../redux/src/index.js'
import { noop } from '../../../redux/src/internal.js'
import type { RequestInternals, ResetEvent, WithArg } from '../../../redux/src/internal.js'
import { createTracker } from '../reading/track.js'
import { useResets } from '../reading/useResets.js'
import { useRedux } from '../store/useRedux.js'
import type { ReduxStore } from '../store/useRedux.js'

/** What `useMutation` returns. The state is this component's own. */
export interface MutationResult<Arg, Data, Failure = StoredError> {
  /** Sends the write. Its promise may be ignored. */
  readonly mutate: (...args: WithArg<Arg>) => CallerPromise<Data>
  /** Whether any write of this hook is under way. */
  readonly isFetching: boolean
  /** The result of the latest call. */
  readonly data: Data | undefined
  /** Why the latest call failed. A cancellation is no failure. */
  readonly error: Failure | undefined
  /** Clears `data` and `error`. */
  readonly reset: () => void
}

function createWriter(store: ReduxStore, mutation: RequestInternals) {
  const track = createTracker()
  let outcome: { data?: unknown; error?: unknown } = {}
  let running = 0
  let latest: unknown
  let wake = noop
  let startListening = noop

  function mutate(arg: unknown) {
    const call = store.dispatch(mutation(arg))
    startListening()
    const end = (result: typeof outcome) => {
      running--
      if (latest === call) outcome = result
      wake()
    }
    call.then(
      (data) => end({ data }),
      (error) => end(isCancelled(error) ? {} : { error: mutation.rejected(error, '', arg).error }),
    )
    running++
    restart(call)
    return call
  }

  function restart(call?: unknown) {
    latest = call
    outcome = {}
    wake()
  }
  const reset = () => restart()

  return {
    commit: (current: RequestInternals) => void (mutation = current),
    whenNeeded(start: () => void): void {
      startListening = start
      if (latest) start()
    },
    forget(reset?: ResetEvent): boolean {
      if (!reset || reset.keys || !latest) return false
      // A login or logout that causes the reset still shows how it went.
      const callers = [...reset.spared].flatMap(({ callers }) => [...callers])
      if (callers.some(({ promise }) => promise === latest)) return false
      restart()
      return true
    },
    read: () =>
      track({ mutate, isFetching: running > 0, data: outcome.data, error: outcome.error, reset }),
    subscribe: (notify: () => void) => {
      wake = notify
      return () => void (wake = noop)
    },
  }
}

/**
 * Gives a component a mutation's `mutate`, and the state of its own calls. Unmounting aborts no write.
 *
 * @example
 * const { mutate, isFetching, error } = useMutation(renameUser)
 */
export function useMutation<Arg, Data, Failure, Types>(
  mutation: Mutation<Arg, Data, Failure, Types>,
): MutationResult<Arg, Data, Failure>
export function useMutation(declared: unknown): object {
  const mutation = declared as RequestInternals
  const { store } = useRedux()
  // eslint-disable-next-line react-hooks/exhaustive-deps -- The prefix stands for the mutation.
  const writer = useMemo(() => createWriter(store, mutation), [store, mutation.typePrefix])
  useInsertionEffect(() => writer.commit(mutation))
  useResets(store, writer)
  return useSyncExternalStore(writer.subscribe, writer.read, writer.read)
}
