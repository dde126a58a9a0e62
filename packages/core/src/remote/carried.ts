import { lastOf } from '../base/lastOf.js'
import { hasSymbolKey, isEnumerable, isPlainObject } from '../base/objectKind.js'

/** Counted as the length of each string and name, the bytes of binary data, and 8 for any other value. */
const MAX_SIZE = 4 * 2 ** 20
const MAX_DEPTH = 100

/** What a transport carries beyond JSON's values. */
export interface Transport {
  readonly name: string
  /** Whether a primitive that JSON would alter, such as `NaN` or `undefined`, arrives as it is. */
  readonly carriesAllPrimitives?: boolean
  /** The contents of an object that is not plain, or nothing if it would not arrive as it is. */
  readonly open?: (value: object) => { items?: unknown[]; size?: number } | undefined
  /** For a transport that may send later, when the leader's callers could have changed the value. */
  readonly copy?: (value: unknown, key: string) => unknown
}

/** @throws TypeError that names the part of a result which the transport would alter. */
export function checkCarried(result: unknown, key: string, transport: Transport): void {
  const path: string[] = []
  let size = 0

  function refuse(problem: string): never {
    throw new TypeError(
      `Cannot share the result of ${key} as ${transport.name}: ${['result', ...path].join('.')} is ${problem}. ` +
        'Return smaller, plain data from the loader.',
    )
  }

  function visit(value: unknown): void {
    size += typeof value === 'string' ? value.length : 8
    if (typeof value === 'object' && value) visitObject(value)
    else if (typeof value === 'function' || typeof value === 'symbol') refuse(`a ${typeof value}`)
    else if (!transport.carriesAllPrimitives && !isJsonPrimitive(value)) refuse(describe(value))
    if (size > MAX_SIZE) refuse('past the limit of 4 MiB')
  }

  function visitObject(value: object): void {
    if (path.length >= MAX_DEPTH) {
      path.length = 1
      refuse(`circular, or nested past ${MAX_DEPTH} levels`)
    }
    const isList = Array.isArray(value) && value.constructor.name === 'Array'
    const isPlain = isList || isPlainObject(value)
    const opened = isPlain ? undefined : transport.open?.(value)
    if (!isPlain && !opened) refuse(`an instance of ${value.constructor?.name}`)
    if (isList && !hasOnlyItems(value)) refuse('an array with holes or extra fields')
    if (isPlain && hasSymbolKey(value)) refuse('keyed by a symbol')
    if (isPlain && hasHiddenToJson(value)) refuse('an object with a toJSON method')
    size += opened?.size ?? 0

    const parts = Object.entries(opened ? (opened.items ?? []) : value)
    for (const [name, part] of parts) {
      if (!isList && !opened) size += name.length
      path.push(name)
      visit(part)
      path.pop()
    }
  }

  // A result of `undefined` travels as an outcome without a value.
  if (result !== undefined) visit(result)
}

function hasOnlyItems(list: unknown[]): boolean {
  // Indexes are listed first, so a field that makes up for a hole comes last.
  const names = Object.keys(list)
  return names.length === list.length && (!list.length || lastOf(names) === `${list.length - 1}`)
}

/** An enumerable one is refused like any other function. */
function hasHiddenToJson(value: object): boolean {
  return typeof Reflect.get(value, 'toJSON') === 'function' && !isEnumerable(value, 'toJSON')
}

function isJsonPrimitive(value: unknown): boolean {
  const isNumber = Number.isFinite(value) && !Object.is(value, -0)
  return isNumber || value === null || typeof value === 'string' || typeof value === 'boolean'
}

function describe(value: unknown): string {
  return typeof value === 'bigint' ? 'a BigInt' : Object.is(value, -0) ? '-0' : String(value)
}
