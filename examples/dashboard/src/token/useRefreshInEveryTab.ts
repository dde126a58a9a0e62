import { useLayoutEffect } from 'react'
import { useAppDispatch, useAppSelector } from '../app/hooks'
import type { refreshToken } from './requests'

export type TokenRequest = typeof refreshToken

/** Gives the function that makes all the round's tabs ask at once, as an expiring token would. */
export function useRefreshInEveryTab(request: TokenRequest): () => void {
  const dispatch = useAppDispatch()
  const name = useAppSelector((state) => `expiry/${state.controls.round}`)

  // A tab listens from the moment that its card shows.
  useLayoutEffect(() => {
    const unmount = new AbortController()
    const expiry = new BroadcastChannel(name)
    expiry.onmessage = () => void dispatch(request(undefined, { signal: unmount.signal }))
    return () => {
      expiry.close()
      unmount.abort()
    }
  }, [dispatch, name, request])

  return () => {
    // A channel does not hear itself, so this tab is told through a second one.
    const announcer = new BroadcastChannel(name)
    announcer.postMessage('expired')
    announcer.close()
  }
}
