// Node warns at a signal's eleventh listener and takes linear time to add one, so everything that
// waits on one signal shares one listener.
const waitingOn = new WeakMap<AbortSignal, [callbacks: Set<() => void>, listener: () => void]>()

/** Calls back when `signal` aborts. Returns the function that stops listening. */
export function onAbort(signal: AbortSignal, callback: () => void): () => void {
  if (!waitingOn.has(signal)) {
    waitingOn.set(signal, [new Set(), () => callbacks.forEach((notify) => notify())])
  }
  const [callbacks, listener] = waitingOn.get(signal)!
  if (!callbacks.size) signal.addEventListener('abort', listener)
  callbacks.add(callback)
  return () => {
    callbacks.delete(callback)
    if (!callbacks.size) signal.removeEventListener('abort', listener)
  }
}
