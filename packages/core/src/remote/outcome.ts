import { isError, isObject } from '../base/objectKind.js'
import { headerOf, mainFieldsOf, simpleFieldsOf } from '../errors/errorFields.js'
import { checkCarried } from './carried.js'
import type { Transport } from './carried.js'

/** How a load ended, in a form that a transport carries unchanged. */
export type Outcome =
  | { status: 'fulfilled'; value?: unknown }
  | { status: 'thrown'; value?: unknown }
  | { status: 'error'; fields: Record<string, unknown> }

/** @throws TypeError if the value would not arrive as it is. */
export function packResult(value: unknown, key: string, transport: Transport): Outcome {
  return { status: 'fulfilled', value: carry(value, key, transport) }
}

/**
 * An error's class cannot travel. Its name, message, status and simple fields do, and so do those of
 * any other object that cannot go as it is, such as a `Response`.
 */
export function packFailure(error: unknown, key: string, transport: Transport): Outcome {
  const asItIs = (): Outcome | undefined =>
    isError(error) ? undefined : { status: 'thrown', value: carry(error, key, transport) }
  const asFields = (): Outcome | undefined => {
    const fields = fieldsOf(error)
    return fields && { status: 'error', fields: carry(fields, key, transport) as typeof fields }
  }
  const message = `${key} failed elsewhere, with an error that cannot be sent.`
  return ifPossible(asItIs) ?? ifPossible(asFields) ?? { status: 'error', fields: { message } }
}

function ifPossible(pack: () => Outcome | undefined): Outcome | undefined {
  try {
    return pack()
  } catch {
    return undefined
  }
}

function carry(value: unknown, key: string, transport: Transport): unknown {
  checkCarried(value, key, transport)
  return transport.copy ? transport.copy(value, key) : value
}

function fieldsOf(error: unknown): Record<string, unknown> | undefined {
  if (!isObject(error)) return
  const { message, status, code } = mainFieldsOf(error)
  if ((message ?? status ?? code) === undefined) return
  const fields = simpleFieldsOf(error)
  fields.message ??= `The request failed with ${status === undefined ? code : `status ${status}`}`
  // A waiter's `retry()` must wait as long as the leader's does.
  const retryAfter = headerOf(error, 'retry-after')
  if (retryAfter)
    fields.headers = { 'retry-after': retryAfter, date: headerOf(error, 'date') ?? '' }
  return fields
}

/** Returns the result, or throws the failure. */
export function unpack(outcome: Outcome): unknown {
  if (outcome.status === 'error') throw Object.assign(new Error(), outcome.fields)
  if (outcome.status === 'thrown') throw outcome.value
  return outcome.value
}
