// A page that is frozen, or lies in the back/forward cache, runs no code and yet keeps its locks.
// A worker gets none of these events.

function listen(windowEvent: 'pagehide' | 'pageshow', documentEvent: string, notify: () => void) {
  // A page that is not cached is destroyed, and the browser frees its locks.
  const onTransition = ({ persisted }: PageTransitionEvent) => persisted && notify()
  globalThis.addEventListener?.(windowEvent, onTransition)
  globalThis.document?.addEventListener(documentEvent, notify)
  return () => {
    globalThis.removeEventListener?.(windowEvent, onTransition)
    globalThis.document?.removeEventListener(documentEvent, notify)
  }
}

/** Calls back, once or twice, before the page stops running. Returns the function that stops. */
export function onSuspend(callback: () => void): () => void {
  return listen('pagehide', 'freeze', callback)
}

/** Calls back, once or twice, when the page runs again. Returns the function that stops. */
export function onResume(callback: () => void): () => void {
  return listen('pageshow', 'resume', callback)
}
