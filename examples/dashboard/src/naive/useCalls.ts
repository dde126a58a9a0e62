import { useState } from 'react'
import { isCancelled, type CallerPromise } from 'redux-inflight'
import { useAppDispatch } from '../app/hooks'
import type { AppThunk } from '../app/store'

/** Dispatches a thunk whenever an event handler asks, and tracks how those calls go. */
export function useCalls<Arg, Data>(thunk: (arg: Arg) => AppThunk<CallerPromise<Data>>) {
  const dispatch = useAppDispatch()
  const [running, setRunning] = useState(0)
  const [error, setError] = useState<Error>()

  function call(arg: Arg, onSuccess: (data: Data) => void) {
    setRunning((count) => count + 1)
    setError(undefined)
    void dispatch(thunk(arg))
      .then(onSuccess, (reason: Error) => setError(isCancelled(reason) ? undefined : reason))
      .finally(() => setRunning((count) => count - 1))
  }

  return { call, error, isFetching: running > 0 }
}
