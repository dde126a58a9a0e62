import { useInsertionEffect, useReducer } from 'react'
import { defineFeature } from '../../../redux/src/internal.js'
import type { Link, ResetEvent } from '../../../redux/src/internal.js'
import { linkOfStore } from '../store/storeLink.js'
import type { ReduxStore } from '../store/useRedux.js'

/** The part of a hook that remembers something which a reset must take away. */
export interface Forgetful {
  /**
   * Told of a reset or, without one, that the slice was replaced. Returns whether the component
   * must render for it, having no subscription that makes it.
   */
  forget(reset?: ResetEvent): boolean
}

const resetListenersOf = /* @__PURE__ */ defineFeature('resetListeners', ({ events }: Link) => {
  const listeners = new Set<(reset?: ResetEvent) => void>()
  const tell = (reset?: ResetEvent) => listeners.forEach((listener) => listener(reset))
  events.on('reset', tell)
  events.on('restored', tell)
  return listeners
})

/**
 * Tells a hook of every reset, for as long as its component exists.
 * `<Activity>` ends a hidden component's subscriptions and effects, but not its insertion effects.
 */
export function useResets(store: ReduxStore, part: Forgetful): void {
  const [, render] = useReducer((count: number) => count + 1, 0)
  useInsertionEffect(() => {
    const resetListeners = resetListenersOf(linkOfStore(store))
    const listener = (reset?: ResetEvent) => part.forget(reset) && render()
    resetListeners.add(listener)
    return () => void resetListeners.delete(listener)
  }, [store, part])
}
