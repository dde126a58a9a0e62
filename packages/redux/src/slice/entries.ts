import type { Target } from '../../../core/src/internal.js'
import type { StoredError } from '../request/storedError.js'
import { freezeDeeply } from './freezeDeeply.js'

/** What the store shows for one key. */
export interface RequestState<Data = unknown, Failure = StoredError> {
  readonly isFetching: boolean
  /** The latest result. It stays through reloads, failures and cancellations. */
  readonly data: Data | undefined
  /** Why the latest load failed. A cancellation is no failure. */
  readonly error: Failure | undefined
  /** When `data` arrived, by `Date.now()`. It tells a result of `undefined` from none. */
  readonly updatedAt: number | undefined
}

/** What the slice keeps for one key. Read it with `select` or `selectEntries`. */
export interface Entry extends Target {
  readonly state: RequestState<unknown, unknown>
  /** The keys that its loader used. Invalidating one of them invalidates this. */
  readonly uses?: readonly string[]
  readonly isStale?: boolean
  /** The data as the server gave it, while `state.data` has optimistic patches. */
  readonly server?: { readonly data: unknown }
  /** The failures since the last result that `state.error` no longer shows, and the last of them. */
  readonly pastFailures?: { readonly count: number; readonly error: unknown }
}

/**
 * Entries are kept in a hash trie of plain arrays, because copying one flat table on every action
 * is quadratic. A few entries are just a list, which reads well in DevTools. A list that outgrows
 * `WIDTH` becomes `WIDTH` lists, picked by the next bits of the key's hash.
 *
 * The hash and the width are part of the stored format.
 */
export type Entries = Leaf | Branch
type Leaf = readonly Entry[]
type Branch = readonly Entries[]

const BITS = 4
const WIDTH = 1 << BITS

export function isBranch(node: Entries): node is Branch {
  return Array.isArray(node[0])
}

// One call looks its key up several times in a row.
let lastKey: string | undefined
let lastHash = 0

/** FNV-1a. Its low bits are weak, so the high ones are folded in. */
function hashOf(key: string): number {
  if (key === lastKey) return lastHash
  let hash = 0x811c9dc5
  for (let i = 0; i < key.length; i++) hash = Math.imul(hash ^ key.charCodeAt(i), 0x01000193)
  lastKey = key
  return (lastHash = hash ^ (hash >>> 16))
}

function slotOf(hash: number, shift: number): number {
  return (hash >>> shift) & (WIDTH - 1)
}

/** Takes a damaged trie too: a selector may run before restored state has been repaired. */
export function getEntry(root: Entries | undefined, key: string): Entry | undefined {
  const hash = hashOf(key)
  for (let node = root, shift = 0; Array.isArray(node); shift += BITS) {
    if (!isBranch(node)) return (node as Leaf).find((entry) => entry?.key === key)
    node = (node as Branch)[slotOf(hash, shift)]
  }
}

export function listEntries(root: Entries | undefined): Entry[] {
  return ([root ?? []] as unknown[]).flat(Infinity) as Entry[]
}

/** Returns a trie in which `key` has `entry`, or none. It shares all other nodes with `root`. */
export function setEntry(root: Entries, key: string, entry?: Entry, shift = 0): Entries {
  let copy: Entries
  if (isBranch(root)) {
    const slot = slotOf(hashOf(key), shift)
    const children = root.slice()
    children[slot] = setEntry(root[slot] ?? [], key, entry, shift + BITS)
    const isSparse = !entry && children.reduce((sum, child) => sum + child.length, 0) < WIDTH / 2
    copy = isSparse ? listEntries(children) : children
  } else {
    // Unlike `filter` and `push`, these allocate no spare room, which would double the heap.
    const index = root.findIndex((other) => other.key === key)
    const leaf = index < 0 ? root.concat(entry ?? []) : root.slice()
    if (index >= 0 && entry) leaf[index] = entry
    else if (index >= 0) leaf.splice(index, 1)
    // Keys whose whole hashes collide cannot be told apart, and stay in one long list.
    copy = leaf.length > WIDTH && shift < 32 ? split(leaf, shift) : leaf
  }
  // RTK's development checks skip what is frozen. But they walk all of a new frozen node to prove
  // that it is, so a frozen root would cost a walk of every entry on every action.
  if (process.env.NODE_ENV !== 'production') freezeDeeply([entry, shift && copy])
  return copy
}

function split(leaf: Leaf, shift: number): Branch {
  const children = Array.from({ length: WIDTH }, (): Entry[] => [])
  for (const entry of leaf) children[slotOf(hashOf(entry.key), shift)]!.push(entry)
  return children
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
