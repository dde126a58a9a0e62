export function isObject(value: unknown): value is object {
  return typeof value === 'object' && value !== null
}

/** Plain objects from another realm (an iframe, Jest's sandbox) count too. */
export function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (!isObject(value)) return false
  const prototype: unknown = Object.getPrototypeOf(value)
  return !prototype || !Object.getPrototypeOf(prototype)
}

/** The built-in type of a value, such as `Map`. Unlike `instanceof`, it holds across realms. */
export function tagOf(value: unknown): string {
  return Object.prototype.toString.call(value).slice(8, -1)
}

/** Whether `name` is an own property that a spread would copy. */
export function isEnumerable(value: object, name: PropertyKey): boolean {
  return Object.prototype.propertyIsEnumerable.call(value, name)
}

/** Whether an object has content under a symbol, which `Object.keys` and JSON would miss. */
export function hasSymbolKey(value: object): boolean {
  return Object.getOwnPropertySymbols(value).some((symbol) => isEnumerable(value, symbol))
}

/** The tag finds the errors of another realm. */
export function isError(value: unknown): value is Error {
  return value instanceof Error || tagOf(value) === 'Error'
}
