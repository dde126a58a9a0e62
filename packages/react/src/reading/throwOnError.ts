import { entriesOf, getEntry, isPlainObject } from '../../../redux/src/internal.js'
import { keyOfProps } from './props.js'
import type { ReaderProps } from './props.js'

/** Throws a result's error to the nearest error boundary, if the hook's options say so. */
export function throwIfWanted(result: object, root: unknown, props: ReaderProps): void {
  const { throwOnError } = props.options
  // Reading it makes the component render when it comes.
  const error = throwOnError ? (result as { error?: unknown }).error : undefined
  if (error === undefined) return
  const data = getEntry(entriesOf(root), keyOfProps(props))?.state.data
  if (typeof throwOnError === 'function' && !throwOnError(error, data)) return

  // The store keeps a plain value, and a boundary expects an Error.
  const fields = isPlainObject(error) ? error : { message: String(error as string) }
  throw Object.assign(new Error(`${keyOfProps(props)} failed to load.`, { cause: error }), fields)
}
