import { hasSymbolKey, isPlainObject, tagOf } from '../base/objectKind.js'
import { BUILD_NAME, idOf, libraryTypeOf, namesakeMark, zoneOf } from './keyTypes.js'

const MAX_DEPTH = 100
const MAX_LENGTH = 2 ** 20

/**
 * Makes a readable key. Equal values give equal keys, and different values never do. Property
 * order and `undefined` properties do not count.
 *
 * @throws TypeError that names the path of a value which cannot be keyed.
 * @example keyOf({ tags: new Set(['b', 'a']), id: 1n }) // '{"id":1n,"tags":Set("a","b")}'
 */
export function keyOf(value: unknown): string {
  return encode(value)
}

/** `keyOf` for the request called `name`. `onInstance` sees each value that is keyed by `toJSON`. */
export function encode(root: unknown, name?: string, onInstance?: (value: object) => void): string {
  // Most arguments are ids, and need none of what follows.
  if (typeof root === 'number') return String(root)
  if (typeof root === 'string' && root.length < 1000) return JSON.stringify(root)

  const path: (string | number)[] = []
  const ancestors: unknown[] = []
  let written = 0

  function refuse(problem: string): never {
    throw new TypeError(
      `Cannot make a key${name ? ` for "${name}"` : ''}: ${['arg', ...path].join('.')} is ${problem}.\n` +
        'Pass a `key` option that returns the values which identify the request.',
    )
  }

  function write(value: unknown): string {
    const type = typeof value
    if (type === 'function' || type === 'symbol') refuse(`a ${type}`)
    const text =
      type === 'string'
        ? JSON.stringify(value)
        : type === 'object' && value
          ? writeObject(value)
          : String(value) + (type === 'bigint' ? 'n' : '')
    // The running total stops a huge list before its parts are joined.
    if (type !== 'object') written += text.length
    return Math.max(written, text.length) > MAX_LENGTH ? refuse('past the limit of 1 MB') : text
  }

  function writeObject(value: object): string {
    if (ancestors.includes(value)) refuse('circular')
    if (path.length >= MAX_DEPTH) refuse(`nested past ${MAX_DEPTH} levels`)

    const writeChild = (child: unknown, step: string | number) => {
      ancestors.push(value)
      path.push(step)
      const text = write(child)
      ancestors.pop()
      path.pop()
      return text
    }
    const writeItems = () => Array.from(value as Iterable<unknown>, writeChild)
    const hasToJSON = typeof (value as Date).toJSON === 'function'

    if (Array.isArray(value)) return `[${writeItems().join()}]`
    if (!hasToJSON && isPlainObject(value)) {
      if (hasSymbolKey(value)) refuse('keyed by a symbol')
      const names = Object.keys(value).filter((field) => value[field] !== undefined)
      const fields = names
        .sort()
        .map((field) => `${write(field)}:${writeChild(value[field], field)}`)
      return `{${fields.join()}}`
    }

    const tag = tagOf(value)
    const className = value.constructor?.name
    const knownType = tag === 'Object' ? libraryTypeOf(value, className) : tag
    const type = knownType ?? className
    if (hasToJSON) {
      onInstance?.(value)
      const json: unknown = (value as Date).toJSON()
      const parts = [json, ...zoneOf(value, type, json)].map((part) => writeChild(part, 'toJSON()'))
      const text = `${type}(${parts.join()})`
      const isNameInDoubt = !knownType && BUILD_NAME.test(type)
      return isNameInDoubt ? text + namesakeMark(`${name} ${text}`, value) : text
    }
    const isCollection = (tag === 'Map' || tag === 'Set') && !Object.keys(value).length
    if (isCollection) return `${tag}(${writeItems().sort().join()})`
    if (tag === 'RegExp') return `${tag}(${write((value as RegExp).toString())})`
    if (tag.endsWith('Array')) return `${type}(${writeItems().join()})`
    if (type === 'URLSearchParams') {
      // React Native keeps a number as it was given, where the standard makes it a string.
      const pairs = Array.from(value as Iterable<unknown[]>, (pair) => pair.map(String))
      return `${type}(${pairs.map(writeChild).join()})`
    }
    if (type !== 'File' && type !== 'Blob') refuse(`an instance of ${className}`)
    // A file cannot be read synchronously, so it is keyed by identity.
    return `${type}(${idOf(value)})`
  }

  return write(root)
}
