/**
 * Milliseconds for measuring how long something takes. Unlike `Date.now()`, it never jumps when
 * the device's time is set. It means nothing in another page or process.
 */
export function elapsed(): number {
  return (globalThis.performance ?? Date).now()
}

/**
 * Whether a result is younger than `staleTime`, given its time by `Date.now()` and the time by
 * `elapsed()` since which it has been here. Either clock can make it old: the first may have been
 * set back, or be another machine's, and the second may stand still while the device sleeps.
 */
export function isRecent(updatedAt: number, arrivedAt: number, staleTime: number): boolean {
  return (
    staleTime === Infinity || Math.max(0, Date.now() - updatedAt, elapsed() - arrivedAt) < staleTime
  )
}
