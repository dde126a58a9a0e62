export const savedEntry = (key, fields) => ({
  key,
  state: { isFetching: false, data: 'saved', updatedAt: 1 },
  ...fields,
})

export const stateWith = (entries) => ({ inflight: { version: 1, entries } })

export const entriesIn = (store) => store.getState().inflight.entries.flat(Infinity)

export const entryIn = (store, key) => entriesIn(store).find((entry) => entry.key === key)

export const staleKeysIn = (store) =>
  entriesIn(store)
    .filter(({ isStale }) => isStale)
    .map(({ key }) => key)
    .sort()
