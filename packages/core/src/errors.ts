/** Rejects the call that would make flights wait on each other forever. */
export class CycleError extends Error {
  override name = 'CycleError'

  /** The keys that would wait on each other, in order. The first is also the last. */
  readonly path: string[]

  constructor(path: string[]) {
    super(`Requests wait on each other: ${path.join(' -> ')}. Remove one of these calls.`)
    this.path = path
  }
}

/** Whatever the reason is, callers get an error named `AbortError` that has it as its `cause`. */
export function abortError(reason?: unknown): Error {
  const message = typeof reason === 'string' ? reason : 'The request was cancelled'
  return Object.assign(new Error(message, { cause: reason }), { name: 'AbortError' })
}

/**
 * Tells a cancellation from a failure. It knows this library's `AbortError`, fetch's, and axios's
 * cancellation by `signal` or `CancelToken`. A timeout is a failure.
 */
export function isCancelled(error: unknown): boolean {
  const { name, __CANCEL__ } = Object(error) as { name?: unknown; __CANCEL__?: unknown }
  return name === 'AbortError' || name === 'CanceledError' || __CANCEL__ === true
}

/** The tag finds the errors of another realm. */
export function isError(value: unknown): value is Error {
  return value instanceof Error || Object.prototype.toString.call(value) === '[object Error]'
}
