import { isPlainObject } from '../key.js'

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
    const opened = isList || isPlainObject(value) ? undefined : transport.open?.(value)
    if (!isList && !isPlainObject(value) && !opened)
      refuse(`an instance of ${value.constructor?.name}`)
    size += opened?.size ?? 0

    const parts = Object.entries(opened ? (opened.items ?? []) : value)
    if (
      isList &&
      (parts.length !== value.length ||
        (parts.length && parts.at(-1)![0] !== `${value.length - 1}`))
    ) {
      refuse('an array with holes or extra fields')
    }
    if (
      Object.getOwnPropertySymbols(value).some(
        (symbol) => !opened && Object.getOwnPropertyDescriptor(value, symbol)!.enumerable,
      )
    ) {
      refuse('keyed by a symbol')
    }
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

function isJsonPrimitive(value: unknown): boolean {
  const isNumber = Number.isFinite(value) && !Object.is(value, -0)
  return isNumber || value === null || typeof value === 'string' || typeof value === 'boolean'
}

function describe(value: unknown): string {
  return typeof value === 'bigint' ? 'a BigInt' : Object.is(value, -0) ? '-0' : String(value)
}
