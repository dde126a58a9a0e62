/**
 * The requests that schedules call, as plain data. app.ts declares them with the library, and the
 * model reads the same rows. The times share divisors, so that timers often fall due together.
 */
export const kinds = {
  plain: {},
  aging: { staleTime: 25, cancelOn: 'navigated' },
  run: { handWritten: true },
  save: { writes: true, optimistic: true },
  post: { writes: true, invalidates: true },
  queuedSave: { writes: true, optimistic: true, invalidates: true, places: 1, queue: true },
  latest: { latest: true },
  debounce: { debounce: 20 },
  throttle: { throttle: 20 },
  queue: { places: 1, queue: true },
  limit: { places: 2 },
  retry: { attempts: 3, delay: 10 },
  timeout: { timeout: 30 },
  retryTimeout: { attempts: 2, delay: 10, timeout: 20 },
}

export const ids = [0, 1, 2]

export const tagOf = (id) => (id % 2 ? 'odd' : 'even')

/** What a call asks for. A write patches and invalidates the `plain` entry that is its `subject`. */
export function targetOf(name, id) {
  const kind = kinds[name]
  return {
    name,
    id,
    kind,
    key: `${name}(${id})`,
    tag: tagOf(id),
    typePrefix: kind.handWritten ? undefined : name,
    keepsEntry: !kind.handWritten && !kind.writes,
    subject: kind.writes ? `plain(${id % 2})` : undefined,
  }
}

export function matches(target, { key, typePrefix, tags } = {}) {
  return (
    (key === undefined || key === target.key) &&
    (typePrefix === undefined || typePrefix === target.typePrefix) &&
    (tags === undefined || tags.includes(target.tag))
  )
}
