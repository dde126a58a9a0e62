// The names of all options, for the development warning about an unknown one.

export const CALL_OPTIONS = ['signal', 'force', 'priority', 'onProgress']

export const REQUEST_OPTIONS = [
  'key',
  'tags',
  'policies',
  'serializeError',
  'staleTime',
  'gcTime',
  'maxEntries',
  'cancelOn',
  'invalidateOn',
  'dispatchHits',
  'resultTags',
]

export const PAGING_OPTIONS = ['firstPage', 'nextPage', 'previousPage', 'maxPages']

export const MUTATION_OPTIONS = [
  'key',
  'tags',
  'policies',
  'serializeError',
  'invalidates',
  'optimistic',
  'updates',
  'dedupe',
  'onSuccess',
  'onError',
  'onSettled',
]
