import type { Redux } from './useRedux.js'

/** For each `<Provider>` without `serverState`, the state that its hooks have hydrated from. */
const hydrated = /* @__PURE__ */ new WeakMap<object, { root: unknown; isKept?: boolean }>()

/** The state to render on the server and while hydrating. */
export function serverStateOf({ store, subscription, getServerState }: Redux): unknown {
  if (getServerState) return getServerState()
  if (!hydrated.get(subscription)?.isKept) hydrated.set(subscription, { root: store.getState() })
  return hydrated.get(subscription)!.root
}

/**
 * The store is about to change in ways that the other side will not see. A Suspense boundary may
 * hydrate long after that, and must still render what the server did.
 */
export function keepServerState({ subscription }: Redux): void {
  const seen = hydrated.get(subscription)
  if (seen) seen.isKept = true
}
