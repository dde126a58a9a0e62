/** The last item of a list. Hermes 0.12 has no `Array.prototype.at`. */
export function lastOf<Item>(list: readonly Item[]): Item | undefined {
  return list[list.length - 1]
}
