import { describeError } from '../errors.js'
import { turnOf } from '../queue/format.js'
import { argReaderOf } from '../queue/serverIds.js'
import type { FailedWrite, OutboxState, OutboxStatus, WaitingWrite } from '../types.js'
import type { Session } from './session.js'

export const STOPPED: OutboxState = { status: 'stopped', waiting: [], failed: [], error: undefined }

/** What an app sees of a session. */
export function stateOf(session: Session, isStarted: boolean): OutboxState {
  const { queue, first, storageError } = session
  const argOf = argReaderOf(queue)
  const waiting: WaitingWrite[] = []
  const failed: FailedWrite[] = []
  for (const write of queue.writes) {
    const { id, typePrefix, createdAt, state, error } = write
    const listed = { id, typePrefix, arg: argOf(write), createdAt }
    if (state === 'waiting') waiting.push(listed)
    else failed.push({ ...listed, reason: state, error })
  }
  const trouble = first && session.trouble?.turn === turnOf(first) ? session.trouble : undefined

  function status(): OutboxStatus {
    if (!isStarted) return 'stopped'
    if (storageError) return 'blocked'
    if (!session.isLoaded) return 'loading'
    if (!session.isOnline) return 'offline'
    return first ? (trouble?.status ?? 'sending') : 'idle'
  }
  const error = storageError ? describeError(storageError) : trouble?.error
  return { status: status(), waiting, failed, error }
}
