const FIRST_WAIT = 500
const LONGEST_WAIT = 30_000

/** The first wait, doubled that many times, up to the longest. */
export function doubledWait(doublings: number): number {
  return Math.min(LONGEST_WAIT, FIRST_WAIT * 2 ** doublings)
}

/** The jitter keeps clients that failed together from coming back together. */
export function backoff(doublings: number): number {
  return doubledWait(doublings) * (0.5 + Math.random() / 2)
}
