/** Aborts, and leaves `reason` on the signal even in React Native, whose controller drops it. */
export function abortWith(controller: AbortController, reason: unknown): void {
  if (!('reason' in controller.signal)) Object.assign(controller.signal, { reason })
  controller.abort(reason)
}
