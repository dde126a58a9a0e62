/** Resolves, once the lock is held, to the function that releases it. Aborting withdraws the request. */
export function acquire(name: string, signal: AbortSignal): Promise<() => void> {
  return new Promise((resolve, reject) => {
    const hold = () => new Promise<void>((release) => resolve(release))
    navigator.locks.request(name, { signal }, hold).catch(reject)
  })
}
