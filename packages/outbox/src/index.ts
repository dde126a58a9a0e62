export { createOutbox } from './createOutbox.js'
export { OutboxError } from './errors.js'
export type { OutboxErrorCode } from './errors.js'
export type {
  FailedWrite,
  FailureAction,
  Outbox,
  OutboxMutation,
  OutboxOptions,
  OutboxState,
  OutboxStatus,
  OutboxStorage,
  OutboxThunk,
  WaitingWrite,
} from './types.js'
export { withServerIds } from './withServerIds.js'
