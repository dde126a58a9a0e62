import type { Token } from '../../protocol.ts'

export class SpentTokenError extends Error {}

/** Each round's valid token. Every round starts with number 1. */
const validSerials = new Map<string, number>()

/** Trades a token for the next. Each works once. */
export function spendToken(round: string, serial: number): Token {
  if (serial !== (validSerials.get(round) ?? 1)) {
    throw new SpentTokenError(`Token ${serial} is no longer valid`)
  }
  validSerials.set(round, serial + 1)
  return { serial: serial + 1 }
}
