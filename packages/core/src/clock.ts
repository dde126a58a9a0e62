/**
 * Milliseconds for measuring how long something takes. Unlike `Date.now()`, it never jumps when
 * the device's time is set. It means nothing in another page or process.
 */
export function elapsed(): number {
  return performance.now()
}
