/** Does what `Promise.allSettled` does, which Hermes 0.12 lacks. */
export function allSettled(list: readonly unknown[]): Promise<PromiseSettledResult<unknown>[]> {
  return Promise.all(
    Array.from(list, (item) =>
      Promise.resolve(item).then(
        (value) => ({ status: 'fulfilled' as const, value }),
        (reason: unknown) => ({ status: 'rejected' as const, reason }),
      ),
    ),
  )
}
