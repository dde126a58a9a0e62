import { batch } from 'redux-inflight'
import { createAppRequest } from '../app/createAppRequest'

// Each card asks for one id, and each id has its own flight, state and cancel button.
export const getProfile = createAppRequest(
  'profile',
  batch(async (ids: string[], { extra, signal }) => {
    const authors = await extra.api.fetchAuthors(ids, signal)
    // One result per id, in order. An Error fails its own card only.
    return ids.map(
      (id) => authors.find((author) => author.id === id) ?? new Error(`No author "${id}"`),
    )
  }),
)
