import { debounce, latest } from 'redux-inflight'
import { createAppRequest } from '../app/createAppRequest'

export const searchBooks = createAppRequest(
  'search',
  (text: string, { extra, signal }) => extra.api.searchBooks(text, signal),
  {
    // Outermost first: a keystroke cancels the search before it, then waits for a pause.
    policies: [latest(), debounce(300)],
    // An answer from the store starts no flight, so it would leave an older search running.
    staleTime: 0,
    tags: ['search'],
  },
)
