/** Fails the whole run, with or without --report-only: the time of a wrong result means nothing. */
export function check(actual: unknown, expected: unknown, what: string): void {
  if (actual === expected) return
  throw new Error(`Wrong result. ${what}: expected ${String(expected)}, got ${String(actual)}.`)
}
