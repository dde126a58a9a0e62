import { isError } from '../errors.js'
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

/** An error's class cannot travel. Its name, message, status and simple fields do. */
export function packFailure(error: unknown, key: string, transport: Transport): Outcome {
  try {
    const value = carry(isError(error) ? fieldsOf(error) : error, key, transport)
    return isError(error)
      ? { status: 'error', fields: value as Record<string, unknown> }
      : { status: 'thrown', value }
  } catch {
    return {
      status: 'error',
      fields: { message: `${key} failed elsewhere, with an error that cannot be sent.` },
    }
  }
}

function carry(value: unknown, key: string, transport: Transport): unknown {
  checkCarried(value, key, transport)
  return transport.copy ? transport.copy(value, key) : value
}

function fieldsOf(
  error: Error & { code?: unknown; status?: unknown; response?: { status?: unknown } },
) {
  const { name, message, code, status = error.response?.status } = error
  return Object.fromEntries(
    Object.entries({ ...error, name, message, code, status }).filter(
      ([, field]) => /string|boolean/.test(typeof field) || Number.isFinite(field),
    ),
  )
}

/** Returns the result, or throws the failure. */
export function unpack(outcome: Outcome): unknown {
  if (outcome.status === 'error') throw Object.assign(new Error(), outcome.fields)
  if (outcome.status === 'thrown') throw outcome.value
  return outcome.value
}
