import { freeze } from '@reduxjs/toolkit'

/**
 * Freezes what Immer would, at any depth. Immer 10's own deep freeze is recursive, and overflows
 * the stack on deeply nested JSON.
 */
export function freezeDeeply(root: unknown): void {
  const waiting = [root]
  while (waiting.length) {
    const value = waiting.pop()
    // Immer leaves class instances alone, and so what they hold.
    if (Object.isFrozen(value) || !Object.isFrozen(freeze(value))) continue
    const isCollection = value instanceof Map || value instanceof Set
    for (const part of isCollection ? value.values() : Object.values(value as object))
      waiting.push(part)
  }
}
