import { useInsertionEffect, useReducer } from 'react'
import type { ResetEvent } from '../../redux/src/forHooks.js'
import { hooksOf } from './storeHooks.js'
import type { ReduxStore } from './useRedux.js'

/** The part of a hook that remembers something which a reset must take away. */
export interface Forgetful {
  /**
   * Told of a reset or, without one, that the slice was replaced. Returns whether the component
   * must render for it, having no subscription that makes it.
   */
  forget(reset?: ResetEvent): boolean
}

/**
 * Tells a hook of every reset, for as long as its component exists.
 * `<Activity>` ends a hidden component's subscriptions and effects, but not its insertion effects.
 */
export function useResets(store: ReduxStore, part: Forgetful): void {
  const [, render] = useReducer((count: number) => count + 1, 0)
  useInsertionEffect(() => {
    const { resetListeners } = hooksOf(store)
    const listener = (reset?: ResetEvent) => part.forget(reset) && render()
    resetListeners.add(listener)
    return () => void resetListeners.delete(listener)
  }, [store, part])
}
