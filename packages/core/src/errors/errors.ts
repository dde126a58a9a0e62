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

const ownReasons = /* @__PURE__ */ new WeakSet<object>()

/** Marks an error as one with which this library stops work. What it stops is cancelled. */
export function ownReason(error: Error): Error {
  ownReasons.add(error)
  return error
}

export function isOwnReason(value: unknown): boolean {
  return ownReasons.has(value as object)
}

/** Whatever the reason is, callers get an error named `AbortError` that has it as its `cause`. */
export function abortError(reason?: unknown): Error {
  const message = typeof reason === 'string' ? reason : 'The request was cancelled'
  return ownReason(Object.assign(new Error(message, { cause: reason }), { name: 'AbortError' }))
}
