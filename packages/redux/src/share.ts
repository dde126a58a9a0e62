import { isPlainObject } from '../../core/src/key.js'

type Parts = Record<string, unknown>

/** Returns `next`, with each part that equals the same part of `old` replaced by that part. */
export function share(old: unknown, next: unknown): unknown {
  const areArrays = Array.isArray(old) && Array.isArray(next)
  if (old === next || !(areArrays || (isPlainObject(old) && isPlainObject(next)))) return next

  const [before, after] = [old, next] as [Parts, Parts]
  const names = Object.keys(after)
  let isEqual = names.length === Object.keys(before).length
  let copy: Parts | undefined
  for (const name of names) {
    const hadPart = Object.hasOwn(before, name)
    const part = hadPart ? share(before[name], after[name]) : after[name]
    isEqual &&= hadPart && Object.is(part, before[name])
    if (Object.is(part, after[name])) continue
    copy ??= (areArrays ? [...(next as unknown[])] : { ...after }) as Parts
    copy[name] = part
  }
  return isEqual ? old : (copy ?? next)
}
