// The rules that every schedule must keep. They judge by the journal, the server's log and the
// public selectors, and do not predict what the library does.
import { replaced, wiped } from './app.js'
import { askedOf, findForeign, findPagingFault, repliesOf } from './data.js'
import { NAMES, withChain } from './journal.js'
import { POLLING_INTERVAL } from './screen.js'

/** RTK's auto-batching holds a notification back for a frame. */
export const FRAME = 17
/** React keeps a fallback up for a while, so that it does not flicker. */
const FALLBACK_TIME = 520
/** On mounting, `useSuspenseRequest` takes data up to this age, whatever the `staleTime`. */
const MOUNT_TIME = 1000
const MAX_RENDERS = 20_000

export function createOracle(setUp, world) {
  const { clock, journal, server } = world
  const { fail, count } = journal
  /** When each reply first reached the store. */
  const arrivals = new Map()
  /** The hooks whose effects have run, with the keys they read. */
  const mounts = new Set()
  const openCalls = new Set()
  const lastUsed = {}
  const lastChanged = {}
  const lastFailed = {}
  let lastAction = -Infinity
  let lastDisturbed = 0
  let lastDropped = 0
  let renders = 0

  const split = (name) => [name.slice(0, -2), Number(name.at(-1))]
  function stateOf(name, root = world.app.store.getState()) {
    const [resource, id] = split(name)
    return world.app.requests[resource].select(root, id)
  }
  const staleTimeOf = (name) =>
    name.startsWith('guarded') ? Infinity : (setUp.staleTime ?? Infinity)
  const mountsOf = (name) => [...mounts].filter(({ names }) => names.includes(name))

  function isLoading(name) {
    const source = name.startsWith('guarded') ? 'token' : name.replace('chain', 'item')
    return server.awaited().some((request) => request.name === name || request.name === source)
  }

  function checkOwner(value, user, where) {
    const foreign = findForeign(value, user)
    if (foreign) fail('logout', `${foreign} is ${where} for user ${user}`)
  }

  /** The outdating, before an event, that this data does not reflect. */
  function missedBy(data, name, before) {
    const own = journal.outdatingOf(name, before)
    if (own && !(data && askedOf(data) >= own.asked)) return own
    if (!name.startsWith('chain')) return
    const inherited = journal.outdatingOf(name.replace('chain', 'item'), before, true)
    if (inherited && !(data?.source.asked >= inherited.asked)) return inherited
  }

  /** How old data was at a moment, if it was all in the store by then. Added pages renew nothing. */
  function ageOf(data, { event, time }) {
    const parts = repliesOf(data).map(({ asked }) => arrivals.get(asked))
    if (parts.some((part) => !part || part.event > event)) return -1
    // Once the wall clock has jumped, nothing tells the age of data that comes from storage.
    if (journal.hasJumped && journal.lastRestore) return -1
    return time - Math.min(...parts.map((part) => part.time))
  }
  const moment = () => ({ event: journal.next(), time: clock.now() })

  function onWriteEnd({ meta, error }) {
    const write = journal.writes.get(meta.arg.asked)
    if (!write) return
    write.hasFailed = !!error
    journal.excuse(write.changes)
    if (error?.status) return count('write refused')
    count(error ? 'write with an unknown outcome' : 'write confirmed')
    journal.outdate(write.changes, { asked: write.request.reply.asked, spreads: true })
  }

  function checkEviction(name) {
    count('eviction')
    const unusedFor = clock.withSleep() - (lastUsed[name] ?? -Infinity)
    if (mountsOf(name).length) fail('retention', `${name} is evicted under a mounted hook`)
    else if (server.awaited().some((request) => request.name === name))
      fail('retention', `${name} is evicted while it loads`)
    else if (setUp.maxEntries === null && unusedFor < (setUp.gcTime ?? Infinity))
      fail('retention', `${name} is evicted ${unusedFor} ms after its last use`)
  }

  /** Runs inside the root reducer, so that it sees even the states that last for no time. */
  function onAction(action, before, after) {
    lastAction = clock.now()
    journal.user = after.user
    const isLogout = after.user !== before.user
    const isReset = action.type === 'inflight/reset'
    const isRestore = replaced.match(action) || action.type === 'inflight/restore'
    if (isLogout) count(`logout: ${setUp.logout}`)
    if (isLogout || wiped.match(action) || (isReset && !action.payload)) {
      journal.outdate(NAMES)
      lastDropped = journal.next()
    }
    if (/^(edit|touch)\/(fulfilled|rejected)/.test(action.type)) onWriteEnd(action)
    if (isLogout || after.profile !== before.profile)
      checkOwner(after.profile, after.user, 'in a slice')
    if (!isLogout && after.inflight === before.inflight) return
    checkOwner(after.inflight, after.user, 'stored')

    const mayDrop = isLogout || isReset || isRestore || wiped.match(action)
    if (mayDrop) lastDisturbed = clock.now()
    for (const name of world.names) {
      const old = known[name]
      const { data, error, isFetching } = (known[name] = stateOf(name, after))
      if (old?.isFetching && !isFetching && mayDrop) journal.onUndone(name)
      if (error && error !== old?.error) lastFailed[name] = journal.next()
      if (isFetching !== old?.isFetching || data !== old?.data) lastChanged[name] = clock.now()
      if (data === old?.data) continue
      if (!data) {
        if (!mayDrop) checkEviction(name)
        continue
      }
      for (const { asked, name: owner } of repliesOf(data)) {
        if (owner !== name) fail('agreement', `${name} holds the data of ${owner}`)
        if (!arrivals.has(asked)) arrivals.set(asked, moment())
      }
      if (data.edit) count('optimistic patch shown')
      if (data.pages) checkPages(name, data, mayDrop ? undefined : old?.data)
    }
  }
  const known = {}

  function checkPages(name, data, old) {
    const fault = findPagingFault(data, setUp.maxPages)
    if (fault) fail('paging', `${name} has ${fault}`)
    if (!old) return
    // A load that began before the slice was replaced knew nothing of the pages that came with it.
    const knewOld = askedOf(data) > journal.lastRestore
    if (knewOld && data.pages.length < old.pages.length) fail('paging', `${name} has lost pages`)
    if (data.cursors[0] < old.cursors[0]) count('page added in front')
    if (data.cursors.at(-1) > old.cursors.at(-1)) count('page added behind')
    if (old.cursors.some((cursor) => !data.cursors.includes(cursor))) count('page past maxPages')
    if (old.pages.length > 1 && askedOf(data) > old.pages.at(-1).asked) count('pages refreshed')
  }

  journal.checkLoad = ({ resource, name }) => {
    if (resource === 'write' || resource === 'logout') return
    if (server.awaited().some((request) => request.name === name))
      fail('sharing', `two loads of ${name} overlap`)
    if (resource !== 'item') return
    const data = known[name]?.data
    if (!data || data.asked < (journal.excused[name] ?? 0)) return
    if (mountsOf(name).some(({ probe }) => probe.view.polls || probe.hasPolled))
      return count('poll')
    const staleTime = staleTimeOf(name)
    if (journal.hasJumped && staleTime < Infinity) return
    if (clock.now() - arrivals.get(data.asked).time >= staleTime) count('load of expired data')
    else fail('needless load', `${name} is loaded while it is fresh`)
  }

  /** Follows a caller's promise. With a `name`, its result must be up to date as of the call. */
  function onCall(start, { name, force, isMore, what = name }) {
    const { user } = journal
    const called = moment()
    if (force) journal.excuse([name])
    const promise = start()
    const call = { what, promise }
    openCalls.add(call)
    const onResult = (result) => {
      const data = result?.meta ? result.payload : result
      checkOwner(data, user, 'returned')
      if (!name) return
      if (repliesOf(data)[0].name !== name) fail('agreement', `${name} returns another key's data`)
      // A page is added to the list that is stored when it arrives.
      if (isMore && journal.lastRestore > called.event) return
      if (missedBy(data, name, called.event)) fail('freshness', `${name} returns outdated data`)
      if (force && askedOf(data) < called.event) fail('freshness', `forcing ${name} loads nothing`)
      if (data.edit && journal.writes.get(data.edit.asked)?.hasFailed !== false)
        fail('optimism', `${name} returns a patch that is not confirmed`)
      const age = ageOf(data, called)
      if (age >= 0) count('call answered from the store')
      if (!isMore && age >= staleTimeOf(name)) fail('age', `${name} returns data ${age} ms old`)
    }
    const onError = (error) => {
      checkOwner(error, user, 'thrown')
      if (!isExpected(error)) fail('errors', `${what} rejects with ${error?.stack ?? error}`)
    }
    void promise.then(onResult, onError).then(() => openCalls.delete(call))
    return promise
  }
  const isExpected = (error) => error?.status || /^(Abort|Timeout)Error$/.test(error?.name)

  const observer = {
    onRender(results, view) {
      for (const { data, error } of results)
        checkOwner([data, error], journal.user, `rendered by a ${view.hook} hook`)
      if (view.hook === 'suspense' && !results[0].data) fail('agreement', 'suspense gives no data')
      if (++renders < MAX_RENDERS) return
      journal.isStorm = true
      fail('storm', `${renders} renders`)
      throw new Error('Too many renders')
    },
    onMount(names, probe) {
      // A key that stays in a list of arguments is not mounted again.
      const isListChange = probe.view.hook === 'list' && probe.mount?.id !== probe.view.id
      const kept = isListChange ? probe.mount?.since : undefined
      const since = Object.fromEntries(names.map((name) => [name, kept?.[name] ?? moment()]))
      const mount = { names, probe, since, id: probe.view.id, time: clock.now() }
      probe.mount = mount
      probe.hasPolled ||= probe.view.polls
      mounts.add(mount)
      if (probe.view.isChild) count('child of the same key')
      return () => {
        mounts.delete(mount)
        for (const name of names) lastUsed[name] = clock.withSleep()
      }
    },
    onSuspend(view) {
      count('suspended')
      suspendedAt.set(view, clock.now())
    },
    onThrow: (error) => checkOwner(error, journal.user, 'thrown to a boundary'),
    onCatch(error, view) {
      count('error in a boundary')
      if (view.hook !== 'suspense' || !isExpected(error))
        fail('errors', `a ${view.hook} hook throws ${error?.stack ?? error}`)
      else if (!error.status && !Object.keys(journal.cancelled).length)
        fail('errors', `a boundary gets "${error.message}" though nothing was cancelled`)
    },
  }
  const suspendedAt = new WeakMap()

  function checkAgreement({ view }, { name, data, error, isFetching }, isFinal) {
    const stored = stateOf(name)
    const mayKeep = view.keepPreviousData && view.hook !== 'list' && !stored.data
    if (mayKeep && data) count('previous data kept')
    else if (data !== stored.data) fail('agreement', `${name} shows other data than the store`)
    if (error !== stored.error) fail('agreement', `${name} shows another error than the store`)
    const mayWait = !isFinal && journal.troubled.has(name) && !stored.isFetching
    if (isFetching !== stored.isFetching && !mayWait)
      fail('agreement', `${name} shows isFetching ${isFetching}, unlike the store`)
    if (stored.isFetching && !isLoading(name)) fail('stuck', `${name} is fetching with no load`)
  }

  /** A hook that needs a load has one, unless it was cancelled, has failed or may be backing off. */
  function checkProgress({ view, mount }, { name }, isFinal) {
    const { data, error, isFetching } = stateOf(name)
    if (isFetching) return
    const rule = journal.troubled.has(name) ? 'stuck' : 'delay'
    const idleFor = clock.now() - Math.max(mount.time, lastChanged[name] ?? 0, lastDisturbed)
    if (view.polls && rule === 'delay' && idleFor > POLLING_INTERVAL + FRAME)
      fail('polling', `${name} has not been polled for ${idleFor} ms`)

    const mounted = mount.since[name]
    const isRestored = journal.lastRestore > mounted.event
    const missed = missedBy(data, name, Infinity)
    const staleTime = Math.max(staleTimeOf(name), view.hook === 'suspense' ? MOUNT_TIME : 0)
    const isTooOld = data && !isRestored && ageOf(data, mounted) >= staleTime
    if (data && !missed && !isTooOld) {
      if (isFinal && !journal.lastRestore && !data.pages && data.version !== server.versionOf(name))
        fail('agreement', `${name} ends on another version than the server's`)
      return
    }
    const neededSince = missed?.since ?? (data ? mounted.event : 0)
    if (journal.cancelled[name] > Math.max(neededSince, mounted.event)) return
    const triedAt = missed ? journal.began[name] : lastFailed[name]
    if (error && (triedAt > neededSince || isRestored)) return
    if (rule === 'stuck' && !isFinal) return count('load held back')
    const what = !data ? 'no data' : missed ? 'outdated data' : 'data that was too old on mounting'
    fail(data && !missed ? 'age' : rule, `${name} shows ${what}, and no load is coming`)
  }

  function checkWriter(probe, { data, isFetching }) {
    const { calls = [] } = probe
    const latest = calls.at(-1)
    if (data) count('mutation result shown')
    if (isFetching && !calls.some((call) => !call.hasEnded))
      fail('stuck', 'useMutation is fetching with no write')
    if (!latest || latest.event < lastDropped) return
    if (data !== latest.data) fail('agreement', "useMutation does not show its latest call's data")
  }

  /** Checks the screen at a moment when no microtask or render is due. */
  function atRest(isFinal = false) {
    if (journal.failure) throw journal.failure
    if (setUp.autoBatch && clock.now() - lastAction < FRAME) return
    for (const probe of world.screen.visible) {
      for (const result of probe.results) {
        checkOwner([result.data, result.error], journal.user, `on screen (${probe.view.hook})`)
        if (probe.view.hook === 'mutation') checkWriter(probe, result)
        else if (result.name === null) {
          if (result.data || result.isFetching) fail('agreement', 'a skipped hook shows something')
        } else {
          checkAgreement(probe, result, isFinal)
          checkProgress(probe, result, isFinal)
          const edit = result.data?.name === result.name && result.data.edit
          if (edit && journal.writes.get(edit.asked)?.hasFailed)
            fail('optimism', `${result.name} shows the patch of a failed write`)
        }
      }
    }
    for (const view of world.screen.suspended) {
      const name = `${view.resource} ${view.id}`
      const since = Math.max(suspendedAt.get(view), lastAction)
      if (clock.now() - since < FALLBACK_TIME) continue
      if (world.screen.slots[view.slot].view !== view) continue
      if (stateOf(name).data) fail('stuck', `${name} stays suspended though it has data`)
      else if (!isLoading(name) && (isFinal || !journal.troubled.has(name)))
        fail(isFinal ? 'stuck' : 'delay', `${name} stays suspended with no load`)
    }
    if (journal.failure) throw journal.failure
  }

  /** With no timer left, only the entries that are in use may be beyond their limits. */
  function checkRetention() {
    for (const resource of ['item', 'chain', 'feed']) {
      const kept = world.names.filter((name) => {
        const { data, error } = stateOf(name)
        return name.startsWith(resource) && (data || error)
      })
      const unused = kept.filter((name) => !mountsOf(name).length)
      if (unused.length && (setUp.gcTime !== null || kept.length > (setUp.maxEntries ?? Infinity)))
        fail('retention', `${unused[0]} is unused and never evicted`)
    }
  }

  return {
    observer,
    openCalls,
    onAction,
    onCall,
    atRest,
    checkRetention,
    isLoading,
    onCancel(names) {
      for (const name of names.flatMap(withChain)) journal.cancelled[name] = journal.next()
    },
  }
}
