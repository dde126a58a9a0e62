import NetInfo from '@react-native-community/netinfo'
import { AppState } from 'react-native'
import type { Source } from 'redux-inflight'

/** Active while the app is on screen. */
export const foreground: Source = {
  isActive: () => AppState.currentState === 'active',
  subscribe(listener) {
    const subscription = AppState.addEventListener('change', listener)
    return () => subscription.remove()
  },
}

let isConnected = true
const listeners = new Set<() => void>()

/** Active unless the device says that it has no connection. */
export const online: Source = {
  isActive: () => isConnected,
  subscribe(listener) {
    listeners.add(listener)
    return () => listeners.delete(listener)
  },
}

/** Keeps `online` up to date. NetInfo cannot be read synchronously, so its last word is kept. */
export function watchNetwork(): () => void {
  // Only `isConnected` is used, so NetInfo need not probe a third party's server.
  NetInfo.configure({ reachabilityShouldRun: () => false })
  return NetInfo.addEventListener((state) => {
    isConnected = state.isConnected !== false
    for (const listener of [...listeners]) listener()
  })
}
