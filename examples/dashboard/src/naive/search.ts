import type { Search } from '../search/useSearch'

let keystrokes = 0

// Every keystroke has a key of its own and no policies, so nothing waits and nothing is replaced.
export const searchAtOnce: Search =
  (text) =>
  (_dispatch, _getState, { api, requests }) =>
    requests.run(`#${++keystrokes} "${text}"`, ({ signal }) => api.searchBooks(text, signal), {
      tags: ['search'],
    })
