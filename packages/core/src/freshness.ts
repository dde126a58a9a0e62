/** Whether a result from `updatedAt` is still younger than `staleTime`. */
export function isRecent(updatedAt: number, staleTime: number): boolean {
  // A time from a clock that runs ahead, such as a server's, counts as now.
  return staleTime === Infinity || Math.max(0, Date.now() - updatedAt) < staleTime
}
