import { configureStore, type Action, type Reducer, type Store } from '@reduxjs/toolkit'
import type { Client } from './contender.js'

/** A slice of the app's own, which has nothing to do with any request. */
export const appReducers: { clicks: Reducer<number> } = {
  clicks: (count = 0, { type }: Action) => (type === 'app/clicked' ? count + 1 : count),
}

/** Without a store, this makes the one that an app has beside a cache which lives outside Redux. */
export function clickerOf(store?: Store<object>): Client['click'] {
  return () => {
    store ??= configureStore({ reducer: appReducers })
    store.dispatch({ type: 'app/clicked' })
    return (store.getState() as { clicks: number }).clicks
  }
}
