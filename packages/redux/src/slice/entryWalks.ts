// Work on many entries at once, in one pass over the trie.
import { BITS, isBranch, listEntries, merged, sealed, updateEntry, WIDTH } from './entries.js'
import type { Entries, Entry } from './entries.js'

/** Returns a trie in which those of the keys that have an entry are updated. */
export function updateEntries(
  root: Entries,
  keys: readonly string[],
  update: (entry: Entry) => Entry | undefined,
): Entries {
  if (!isWorthAWalk(root, keys.length))
    return keys.reduce((node, key) => updateEntry(node, key, (old) => old && update(old)), root)

  const wanted = new Set(keys)
  function walk(node: Entries, shift: number): Entries {
    const parts = isBranch(node)
      ? node.map((child) => walk(child, shift + BITS))
      : node.map((entry) => (wanted.has(entry.key) ? update(entry) : entry))
    if (parts.every((part, index) => part === node[index])) return node
    const kept = (parts.includes(undefined!) ? parts.filter(Boolean) : parts) as Entries
    return sealed(isBranch(kept) ? merged(kept) : kept, shift)
  }
  return walk(root, 0)
}

/** Whether one walk of the trie costs less than finding this many keys one by one. */
function isWorthAWalk(root: Entries, keyCount: number): boolean {
  let leaves = 1
  for (let node = root; isBranch(node); node = node[0]!) leaves *= WIDTH
  return keyCount > 2 * leaves
}

/** Visits every entry that only one of the tries has, without entering the nodes they share. */
export function forEachChange(
  before: Entries | undefined,
  after: Entries | undefined,
  visit: (entry: Entry) => void,
): void {
  if (before === after) return
  if (before && after && isBranch(before) && isBranch(after)) {
    for (let slot = 0; slot < WIDTH; slot++) forEachChange(before[slot], after[slot], visit)
    return
  }
  const gone = new Set(listEntries(before))
  for (const entry of listEntries(after)) if (!gone.delete(entry)) visit(entry)
  gone.forEach(visit)
}
