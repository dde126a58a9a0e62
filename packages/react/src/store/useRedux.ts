import { useContext } from 'react'
import { ReactReduxContext } from 'react-redux'
import type { Store } from '../../../redux/src/internal.js'
import { useDefaults } from './defaults.js'

export interface ReduxStore extends Store {
  subscribe(listener: () => void): () => void
}

/** Unlike `useStore`, this also gives the Provider's `serverState`, which hydration must render. */
export function useRedux(): { store: ReduxStore; getServerState?: () => unknown } {
  const custom = useDefaults()?.context as typeof ReactReduxContext | undefined
  const context = useContext(custom ?? ReactReduxContext)
  if (!context) throw new Error("The store is missing. Wrap the app in react-redux's <Provider>.")
  return context
}
