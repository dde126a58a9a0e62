import { IDS } from './schedules.js'

const MAX_LOADS = 1500
const MAX_UNDONE = 3

export const RESOURCES = ['item', 'chain', 'feed', 'guarded']
export const NAMES = RESOURCES.flatMap((resource) => IDS.map((id) => `${resource} ${id}`))

/** A key's name, and that of the chain which uses it. */
export const withChain = (name) =>
  name.startsWith('item') ? [name, name.replace('item', 'chain')] : [name]

/**
 * What has happened, as the app and the server can tell. Events are numbered in order, since many
 * fall in one millisecond. A key is known by a name such as "item 0".
 */
export function createJournal({ clock, counts, rules }) {
  let last = 0
  let loads = 0
  const undone = {}
  /** From event `since` on, data of `name` is out of date if it was asked for before `asked`. */
  let outdatings = []

  const journal = {
    failure: undefined,
    isStorm: false,
    /** By name, the latest event of each kind. */
    began: {},
    cancelled: {},
    excused: {},
    /** The keys that have failed or may have undone themselves. Only their loads may wait. */
    troubled: new Set(),
    writes: new Map(),
    /** Counts what may rightly stop a logout that is under way. */
    interruptions: 0,
    hasJumped: false,
    lastRestore: 0,
    lastDropped: 0,
    lastAnnounced: 0,
    /** By action and name, the latest call for another page. */
    lastMore: {},
    /** By name, the latest call of the shared thunk, and whether it came back to an argument. */
    lastThunks: {},
    hasThunkReturned: false,
    /** The key whose `setData` is being dispatched. */
    beingSet: undefined,
    /** Whether a callback from before a logout is dispatching, which rightly gets a warning. */
    isStoringLate: false,
    /** The invalidations by result tag, each as `{ shelf, event }`. */
    shelfInvalidations: [],
    /** The chains whose next load may reload its step. */
    deepened: new Set(),

    next: () => ++last,
    count: (what) => void (counts[what] = (counts[what] ?? 0) + 1),

    /** Keeps the first failure. Throwing it here would only reach the library, or React. */
    fail(rule, message) {
      if (rules && !rules.includes(rule)) return
      journal.failure ??= new Error(`${rule}: ${message}, at ${clock.now()} ms`)
    },

    /** Allows, without demanding it, a new load of what these keys hold now. */
    excuse(names) {
      for (const name of names) journal.excused[name] = ++last
    },
    outdate(names, { asked = ++last, spreads = false } = {}) {
      for (const name of names) outdatings.push({ name, asked, spreads, since: ++last })
      journal.excuse(names)
    },
    /** The latest outdating of a key before an event. Only some spread to the chain that used it. */
    outdatingOf(name, before, mustSpread = false) {
      let found
      for (const each of outdatings) {
        const applies = each.name === name && each.since < before && (each.spreads || !mustSpread)
        if (applies && !(found?.asked > each.asked)) found = each
      }
      return found
    },
    /** Restored state knows nothing of what came after it was saved. */
    rewindTo(event) {
      outdatings = outdatings.filter(({ since }) => since < event)
      journal.lastRestore = ++last
      journal.excuse(NAMES)
    },

    onBegin: (name) => (journal.began[name] = ++last),
    /** A user who undoes one load after another cannot be told from an app that loops. */
    onUndone(name) {
      const loads = (undone[name] ??= new Set()).add(journal.began[name])
      if (loads.size >= MAX_UNDONE) journal.troubled.add(name)
    },
    onAsk(request) {
      const { resource, name, status } = request
      if (resource === 'item' || resource === 'feed') journal.onBegin(name)
      if (status !== 200) {
        // A renewed token outdates every other key that used it.
        const names = resource === 'guarded' ? IDS.map((id) => `guarded ${id}`) : withChain(name)
        for (const each of names) journal.troubled.add(each)
      }
      journal.checkLoad(request)
      if (++loads <= MAX_LOADS) return true
      journal.isStorm = true
      journal.fail('storm', `${name} is load number ${loads}`)
    },
    onAnswer({ name, status, signal, reply }) {
      if (status !== 200) journal.excuse([name])
      if (signal.aborted) journal.count('reply after an abort')
      if (reply.user !== journal.user) journal.count('reply after a logout')
    },
    onForcedLogout() {
      journal.count('logout by a 401')
      journal.interruptions++
      for (const name of NAMES) journal.troubled.add(name)
    },
    onWriteSent(write, changes, request, callbacks) {
      journal.writes.set(write.asked, { changes, request, callbacks })
      journal.excuse(changes)
    },
    user: 0,
    checkLoad: undefined,
  }
  return journal
}
