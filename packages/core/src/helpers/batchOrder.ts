import { isError, isObject } from '../base/objectKind.js'

/** A copy of a batch's arguments, which the code that gets it is free to change. */
export interface LentList {
  readonly list: unknown[]
  /** Whether results that follow the list could now be in another order than the arguments. */
  wasReordered(): boolean
}

/** Copies `args`, and watches what happens to the order of the copy. */
export function lend(args: readonly unknown[]): LentList {
  const original = [...args]
  const list = [...args]
  let wasShuffled = false
  let wasCutBehindFront = false

  // A list that ends up empty no longer shows its order, so these methods take notes. A proxy
  // would see more, but could not be posted to a worker.
  for (const method of ['sort', 'reverse', 'pop', 'splice'] as const) {
    const change = list[method].bind(list) as (...params: unknown[]) => unknown
    Object.defineProperty(list, method, {
      value(...params: unknown[]): unknown {
        const [front] = list
        const result = change(...params)
        if (method === 'sort' || method === 'reverse') wasShuffled ||= !isInOrder(list, original)
        else wasCutBehindFront ||= list.length > 0 && list[0] === front
        return result
      },
    })
  }
  return {
    list,
    wasReordered: () =>
      wasShuffled || (list.length ? !isInOrder(list, original) : wasCutBehindFront),
  }
}

/** Items that were removed or replaced do not count. */
function isInOrder(list: unknown[], original: unknown[]): boolean {
  const known = new Set(original)
  let next = 0
  return list.every((item) => {
    if (!known.has(item)) return true
    while (next < original.length) if (Object.is(original[next++], item)) return true
    return false
  })
}

/**
 * Whether the results themselves show that they are in the order of `args`: some field holds each
 * one's own argument, and none holds the arguments in another order. Results are never moved on
 * such evidence, since a field like `partnerId` would then break a loader that is right.
 */
export function showOwnOrder(results: PromiseSettledResult<unknown>[], args: unknown[]): boolean {
  const values = results.map((result): unknown =>
    result.status === 'fulfilled' ? result.value : result.reason,
  )
  if (values.every((value) => value === values[0])) return true

  const rows = values.map((value): unknown => (Array.isArray(value) ? value[0] : value))
  const present = [...rows.keys()].filter((index) => rows[index] != null && !isError(rows[index]))
  const sample = rows[present[0] ?? 0]
  const fields = [undefined, ...(isObject(sample) ? Object.keys(sample) : [])]
  const verdicts = fields.flatMap((field) => {
    const ids = args.map((arg) => idIn(arg, field))
    const found = present.map((index) => idIn(rows[index], field))
    const known = new Set(ids)
    const tellsRowsApart = known.size > 1 && new Set(found).size > Math.min(1, found.length - 1)
    if (!found.length || !tellsRowsApart || !found.every((id) => known.has(id))) return []
    return present.every((index, place) => found[place] === ids[index])
  })
  return verdicts.includes(true) && !verdicts.includes(false)
}

/** Servers often give a numeric id back as a string, or the reverse. */
function idIn(value: unknown, field: string | undefined): unknown {
  const id: unknown = field !== undefined && isObject(value) ? Reflect.get(value, field) : value
  return typeof id === 'number' ? String(id) : id
}
