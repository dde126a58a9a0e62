/** The plain part of an error, which is what the store keeps. Callers get the error itself. */
export interface StoredError {
  name?: string
  message?: string
  code?: string | number
  /** The error's `status`, or its `response.status`. */
  status?: string | number
}

export function toStoredError(error: unknown): StoredError {
  if (typeof error !== 'object' || !error) return { message: String(error) }
  const source = error as StoredError & { response?: StoredError }
  const { name, message, code, status = source.response?.status } = source
  return Object.fromEntries(
    Object.entries({ name, message, code, status }).filter(
      ([, value]) => typeof value === 'string' || typeof value === 'number',
    ),
  )
}
