import { encode } from '../../core/src/key.js'

/** A request's key, such as `user("1")`. Keys are part of the stored format. */
export function keyFor(typePrefix: string, identity: unknown): string {
  return `${typePrefix}(${encode(identity, typePrefix)})`
}

/** For callers that go unshared, instead of failing, when an argument cannot be keyed. */
export function keyIfPossible(
  typePrefix: string,
  identify: ((arg: unknown) => unknown) | undefined,
  arg: unknown,
): string | undefined {
  const identity = identify ? identify(arg) : arg
  try {
    return keyFor(typePrefix, identity)
  } catch {
    return undefined
  }
}
