import { useEffect, useState } from 'react'
import { cancelRequests, isCancelled, type CallerPromise } from 'redux-inflight'
import type { Load } from '../ui/LoadCard'
import { useAppDispatch } from './hooks'
import type { AppThunk } from './store'

/**
 * Dispatches a hand-written thunk on mount and tracks how it goes: a small part of what
 * `useRequest` does for a declared request. To load another `arg`, mount it anew with a React `key`.
 */
export function useThunk<Arg, Data>(
  thunk: (arg: Arg) => AppThunk<CallerPromise<Data>>,
  arg: Arg,
  flightKey: string,
): Load<Data> {
  const dispatch = useAppDispatch()
  const [attempt, setAttempt] = useState(0)
  const [outcome, setOutcome] = useState<Pick<Load<Data>, 'status' | 'data' | 'error'>>()

  useEffect(() => {
    let isCurrent = true
    const call = dispatch(thunk(arg))
    call.then(
      (data) => isCurrent && setOutcome({ status: 'success', data }),
      (error: Error) =>
        isCurrent &&
        setOutcome(isCancelled(error) ? { status: 'cancelled' } : { status: 'error', error }),
    )
    return () => {
      isCurrent = false
      // Only this caller leaves. The flight goes on if anyone else is waiting for it.
      call.abort()
    }
  }, [dispatch, thunk, arg, attempt])

  return {
    status: 'loading',
    ...outcome,
    isFetching: outcome === undefined,
    cancel: () => dispatch(cancelRequests({ key: flightKey })),
    refetch() {
      setOutcome(undefined)
      setAttempt((previous) => previous + 1)
    },
  }
}
