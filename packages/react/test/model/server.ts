const LAST_PAGE = 4

/** Every reply says who asked, for what, when, and which version of the data it holds. */
export function createServer({ latencies, ignoresSignal }, { clock, journal, currentUser }) {
  const statuses = {}
  const versions = {}
  const open = new Set()
  const log = []
  let tokensValidFrom = 0

  function stamp(name) {
    const version = versions[name] ?? 0
    const asked = journal.next()
    // An item's result tag. Nothing tells beforehand which a reply will have.
    const shelf = (log.length >> 1) % 2
    return { name, user: currentUser(), version, shelf, asked, askedAt: clock.now() }
  }

  function statusOf(resource, token) {
    return token?.asked < tokensValidFrom ? 401 : (statuses[resource] ?? 200)
  }

  function ask(resource, name, { signal, token, page, changes = [] }) {
    const reply = stamp(name)
    const status = statusOf(resource, token)
    const request = { resource, name, page, signal, status, reply }
    const latency = latencies[log.length % latencies.length]
    log.push(request)
    // The server goes silent in a storm, which could otherwise spin in microtasks for ever.
    if (!journal.onAsk(request)) return new Promise(() => {})
    open.add(request)
    if (status === 200) for (const key of changes) versions[key] = (versions[key] ?? 0) + 1
    if (page !== undefined) {
      const next = page < LAST_PAGE ? page + 1 : null
      Object.assign(reply, { page, next, previous: page ? page - 1 : null })
    }

    return new Promise((resolve, reject) => {
      const answer = () => {
        if (!open.delete(request)) return
        journal.onAnswer(request)
        if (status === 200) return resolve(reply)
        // `code` is among the fields that the store keeps of an error.
        reject(Object.assign(new Error(`${name} failed`), { status, code: `user ${reply.user}` }))
      }
      const timer = latency ? setTimeout(answer, latency) : void Promise.resolve().then(answer)
      if (ignoresSignal) return
      signal.addEventListener('abort', () => {
        open.delete(request)
        clearTimeout(timer)
        reject(signal.reason)
      })
    })
  }

  return {
    ask,
    stamp,
    log,
    versionOf: (name) => versions[name] ?? 0,
    /** The requests that somebody still waits for. */
    awaited: () => [...open].filter(({ signal }) => !signal.aborted),
    setStatus: (resource, status) => void (statuses[resource] = status),
    expireTokens: () => void (tokensValidFrom = journal.next()),
    recover: () => Object.keys(statuses).forEach((resource) => delete statuses[resource]),
  }
}
