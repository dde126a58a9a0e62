import { createRequest } from 'redux-inflight'
import type { Api } from './api.js'
import type { RootState } from './store.js'

const createAppRequest = createRequest.withTypes<{ state: RootState; extra: { api: Api } }>()

// These keys are the same for every user. Only the store keeps one user's results from another's.
export const getMe = createAppRequest('me', (_: void, { extra, signal }) =>
  extra.api.fetchMe(signal),
)

export const getNotes = createAppRequest(
  'notes',
  (_: void, { extra, signal }) => extra.api.fetchNotes(signal),
  { tags: ['notes'] },
)

export const getSummary = createAppRequest('summary', async (_: void, { dispatch }) => {
  const [me, notes] = await Promise.all([dispatch(getMe()), dispatch(getNotes())])
  return `${me.name} has ${notes.length} ${notes.length === 1 ? 'note' : 'notes'}`
})
