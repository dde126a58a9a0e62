import { Entries } from './entries.js'
import { matches } from './kinds.js'
import { firstLoadAt, hasRoom, isRetried, jumpsTheLine, losersIn } from './policyRules.js'
import { Sources } from './sources.js'

export const cancelled = { status: 'cancelled' }
const timedOut = { status: 'rejected', error: { name: 'TimeoutError' }, byName: true }
const cycle = { status: 'rejected', error: { name: 'CycleError' }, byName: true }

/** Two writes of one argument are two things, so a key cannot name them. */
const nameOf = (flight) => (flight.target.kind.writes ? flight : flight.target.key)

/**
 * The documented rules, with no promises and no code from the library.
 *
 * A step takes effect at once and in full. What the rules leave to "later" (a loader's outcome
 * reaching its flight, the last one out, a waiting load) becomes due instead. They do not say in
 * which microtask, so the `saw` methods learn the order from the store: each refuses what is not
 * due, and `checkNothingIsDue` refuses a tick that ends with something undone.
 */
export class Model {
  /** The flights that have not ended, oldest first. */
  flights = []
  /** The flights that have started, ended or not. */
  started = []
  /** The targets with entries that have been asked for, by key. */
  asked = new Map()
  sources = new Sources()
  calls = 0
  latestWrite = {}
  lastLoadAt = {}
  entered = 0
  logouts = 0
  /** The flight whose lifecycle action is being dispatched, if one is. */
  announcer = undefined

  constructor(clock, report) {
    this.clock = clock
    this.report = report
    this.entries = new Entries(clock)
  }

  call(target, { force, priority, aborted, from }) {
    const caller = { target }
    const answer = (outcome, reason) => {
      this.report.count(reason)
      return Object.assign(caller, { outcome })
    }
    if (aborted) return answer(cancelled, 'call with an aborted signal')
    if (from && this.isDead(from)) return answer(cancelled, 'call from a dead load')

    const parent = from?.flight.outcome ? undefined : from?.flight
    const last = target.kind.writes ? this.joinableWrite(target) : this.of(target.key).at(-1)
    const current = last && !last.outcome && last.target.key === target.key ? last : undefined
    if (current && parent && this.waitsFor(current, parent)) return answer(cycle, 'cycle')
    if (target.keepsEntry) {
      this.asked.set(target.key, target)
      if (parent) this.use(parent, target.key)
    }
    if (!current && !force && this.entries.isFresh(target)) {
      const data = this.entries.answer(target.key)
      // A step that is over is no longer part of its chain.
      const askers = this.withAncestors(from?.flight, (flight) => !flight.settleEvent)
      this.contestLane({ target, lastCall: Infinity }, askers)
      return answer({ status: 'fulfilled', data }, 'answer from the store')
    }

    const joins = current && !(current.hasStarted && (force || current.outdated))
    const flight = joins ? current : this.add(target, current)
    this.report.count(joins ? 'join' : current ? 'flight behind another' : 'flight')
    if (joins && !flight.callers.size) this.report.count('rejoin before the abort')
    if (parent) this.report.count('child')
    flight.priority = Math.max(flight.priority, priority ?? parent?.priority ?? 0)
    flight.callers.add(Object.assign(caller, { flight, from }))
    parent?.children.push(caller)
    flight.lastCall = ++this.calls
    if (!current) this.start(flight)
    else if (flight.entered) this.contestLane(flight)
    return Object.assign(caller, { starts: !current })
  }

  leave(caller, { withParent = false } = {}) {
    caller.leavesWithParent = withParent && !caller.outcome
    if (!caller.outcome) {
      caller.outcome = cancelled
    } else if (caller.flight?.isEnding) {
      // It left while its flight was telling the store, so it may get either outcome.
      caller.orCancelled = true
    }
    caller.flight?.callers.delete(caller)
  }

  finish(load, outcome) {
    if (load.outcome) return
    load.outcome = outcome
    const { flight } = load
    if (flight.outcome) return this.report.count('outcome of a dead load')
    if (isRetried(flight, outcome)) flight.loadAt = this.clock.now + flight.target.kind.delay
    else flight.due = outcome
  }

  cancel(filter, spared = []) {
    for (const flight of this.matching(filter)) {
      if (spared.includes(flight)) continue
      this.report.count('flight cancelled by an action')
      this.end(flight, cancelled)
    }
  }

  /** The write whose action causes a reset goes on, and so do the writes that wait for it. */
  cancelForReset(filter) {
    const { announcer } = this
    const isMeant = (flight) => flight === announcer || announcer.outcome?.status !== 'rejected'
    const spared = this.withAncestors(
      announcer,
      (flight) => !flight.target.keepsEntry && isMeant(flight),
    )
    const senders = new Set(spared.slice(0, 1))
    for (const { children } of senders) {
      // A write lets go of its steps only after its last action.
      for (const { flight, outcome, leavesWithParent } of children)
        if ((!outcome || leavesWithParent) && flight.target.kind.writes) senders.add(flight)
    }
    spared.push(...senders)
    for (const flight of filter ? [] : spared) flight.outdated ||= flight.target.kind.handWritten
    this.cancel(filter, spared)
  }

  setData(target, data) {
    this.asked.set(target.key, target)
    this.entries.store(target, data)
    const [running] = this.of(target.key)
    const setters = this.withAncestors(this.announcer)
    const isOlder = (flight) => !setters.includes(flight)
    for (const flight of this.withAncestors(running?.hasStarted ? running : undefined, isOlder)) {
      this.report.count('flight overtaken by setData')
      if (!flight.target.kind.writes) flight.outdated = true
    }
  }

  reset(filter) {
    if (!filter) {
      this.logouts++
      this.entries.patches = []
    }
    this.cancelForReset(filter)
    this.entries.drop(filter)
    this.forgetSources()
  }

  /** A write does not outdate the chains that made it, unless the filter names them. */
  invalidate(filter, write) {
    const renewing = this.withAncestors(write).filter(({ target }) => !matches(target, filter))
    const stored = [...this.asked.values()].filter((target) => matches(target, filter))
    const hit = new Set([...stored.map(({ key }) => key), ...this.matching(filter).map(nameOf)])
    const matched = hit.size
    for (const key of hit) {
      for (const user of this.sources.usersOf(key)) hit.add(user)
      for (const flight of this.flights) {
        if (nameOf(flight) !== key || !flight.hasStarted) continue
        if (!flight.target.kind.writes && !renewing.includes(flight)) flight.outdated = true
        if (flight.target.keepsEntry) continue
        for (const { from } of flight.callers) {
          if (from && !from.flight.outcome) hit.add(nameOf(from.flight))
        }
      }
      const entry = this.entries.byKey.get(key)
      if (entry) entry.stale = true
    }
    if (hit.size > matched) this.report.count('invalidation along a chain')
  }

  sawStart(key) {
    const [flight] = this.of(key)
    if (this.report.check(flight && !flight.hasStarted, `${key} started unasked`))
      this.start(flight)
    return flight
  }

  sawEnter(flight) {
    const { kind, name } = flight.target
    this.contestLane(flight)
    flight.entered = ++this.entered
    flight.loadAt = firstLoadAt(kind, this.clock.now, this.lastLoadAt[name])
  }

  sawLoad(flight) {
    const { check, count } = this.report
    const { key, kind, name } = flight.target
    const { now } = this.clock
    check(!flight.outcome, `${key} loaded after it had ended`)
    check(kind.places ? flight.loadAt <= now : flight.loadAt === now, `${key} loaded out of time`)
    check(hasRoom(flight, this.laneOf(flight)), `${key} loaded without a free place`)
    check(!jumpsTheLine(flight, this.laneOf(flight)), `${key} loaded out of turn`)
    count(flight.loads.length ? 'retry' : 'load')
    if (flight.priorityAtLastTick !== undefined && !flight.loads.length) count('load that waited')
    const load = { flight, deadline: now + (kind.timeout ?? Infinity) }
    flight.loads.push(load)
    flight.loadAt = undefined
    this.lastLoadAt[name] = now
    return load
  }

  sawAbort(load, { duringStep }) {
    const { flight } = load
    if (flight.outcome || load.outcome || load.deadline !== this.clock.now) {
      if (flight.outcome?.status !== 'rejected') this.sawEnd(flight, 'cancelled', { duringStep })
      return
    }
    this.report.count('timeout')
    this.finish(load, timedOut)
  }

  /** The children of a load that timed out listen to its signal too, behind the loader itself. */
  afterAbortListener(load) {
    if (load.outcome !== timedOut) return
    for (const child of load.flight.children) if (child.from === load) this.leave(child)
  }

  sawEnd(flight, status, { duringStep }) {
    const { check, count } = this.report
    const { key } = flight.target
    if (flight.outcome) {
      check(flight.outcome.status === status, `${key} was ${status}, not ${flight.outcome.status}`)
    } else if (flight.due?.status === status) {
      count(`flight ${status} by its loader`)
      this.end(flight, flight.due)
    } else {
      check(status === 'cancelled' && !flight.callers.size, `${key} was ${status} without cause`)
      check(!duringStep, `${key} was aborted in the tick in which its last caller left`)
      count('flight left by its last caller')
      this.end(flight, cancelled)
    }
  }

  checkNothingIsDue() {
    const { check } = this.report
    const { now } = this.clock
    for (const flight of this.flights) {
      const { key } = flight.target
      const mayLoad = flight.loadAt <= now && hasRoom(flight, this.laneOf(flight))
      check(flight.callers.size, `${key} goes on without callers`)
      check(!flight.due, `${key} goes on after its loader has finished`)
      check(flight.hasStarted || !flight.behind.outcome, `${key} waits behind nothing`)
      check(!mayLoad, `${key} should be loading`)
      check(!flight.loads.some((load) => !load.outcome && load.deadline <= now), `${key} is late`)
      if (flight.entered) flight.priorityAtLastTick = flight.priority
    }
  }

  contestLane(flight, spared = []) {
    for (const loser of losersIn(this.laneOf(flight), flight)) {
      if (spared.includes(loser)) continue
      this.report.count('flight that lost its lane')
      this.end(loser, cancelled)
    }
  }

  use(flight, key) {
    flight.used.add(key)
    this.sources.add(nameOf(flight), key)
  }

  /** A flight without an entry holds on to what it used until it has reported its end. */
  forgetSources() {
    const unreported = this.started.filter((each) => !each.target.keepsEntry && !each.settleEvent)
    this.sources.forgetUnless(
      (name) =>
        this.entries.byKey.has(name) ||
        this.flights.some((each) => nameOf(each) === name) ||
        unreported.some(({ used }) => used.has(name)),
    )
  }

  of(key) {
    return this.flights.filter((flight) => flight.target.key === key)
  }

  joinableWrite({ name }) {
    const write = this.latestWrite[name]
    return write?.logouts === this.logouts ? write : undefined
  }

  withAncestors(start, isIncluded = () => true) {
    const reached = new Set([start].filter((flight) => flight && isIncluded(flight)))
    for (const flight of reached) {
      for (const { from } of flight.callers) {
        if (from && !from.flight.outcome && isIncluded(from.flight)) reached.add(from.flight)
      }
    }
    return [...reached]
  }

  matching(filter) {
    return this.flights.filter((flight) => matches(flight.target, filter))
  }

  laneOf(flight) {
    return this.flights.filter(
      (other) => other !== flight && other.entered && other.target.name === flight.target.name,
    )
  }

  isDead({ flight, outcome }) {
    return outcome === timedOut || (flight.outcome && flight.outcome.status !== 'fulfilled')
  }

  waitsFor(flight, other) {
    if (flight.outcome) return false
    const awaited = flight.children.filter((child) => !child.outcome).map((child) => child.flight)
    if (flight.behind) awaited.push(flight.behind)
    return flight === other || awaited.some((next) => this.waitsFor(next, other))
  }

  add(target, behind) {
    const flight = { target, behind, callers: new Set(), children: [], loads: [], used: new Set() }
    flight.priority = 0
    flight.logouts = this.logouts
    this.flights.push(flight)
    if (target.kind.writes) this.latestWrite[target.name] = flight
    return flight
  }

  start(flight) {
    flight.hasStarted = true
    flight.loadAt = this.clock.now
    this.started.push(flight)
    this.entries.begin(flight)
  }

  end(flight, outcome) {
    Object.assign(flight, { outcome, isEnding: true })
    this.flights = this.flights.filter((other) => other !== flight)
    for (const caller of flight.callers) caller.outcome = outcome
    if (outcome.status === 'fulfilled') {
      this.succeed(flight, outcome.data)
    } else {
      for (const child of flight.children) this.leave(child, { withParent: true })
      if (outcome.status === 'rejected') this.entries.fail(flight, outcome.error)
      this.entries.takeBack(flight)
    }
    if (flight.target.kind.handWritten && flight.hasStarted) this.handOverSources(flight)
    this.forgetSources()
  }

  /** A write that was sent and got no refusal may have been carried out. */
  doubt(write) {
    if (write.outcome.status === 'fulfilled' || write.loads.every((load) => load.isRefused)) return
    this.report.count('write with an unknown outcome')
    const { kind, subject } = write.target
    if (kind.invalidates || write.hasPatched) this.invalidate({ key: subject }, write)
  }

  /** The flight leaves no entry, so those that called it take over what it used. */
  handOverSources(flight) {
    for (const parent of this.flights) {
      if (!parent.children.some((child) => child.flight === flight)) continue
      for (const key of flight.used) this.use(parent, key)
    }
    this.sources.replace(nameOf(flight), [])
  }

  succeed(flight, data) {
    const { target } = flight
    if (target.keepsEntry) {
      this.entries.store(target, data, flight)
      this.sources.replace(target.key, flight.used)
    }
    const patch = this.entries.patchOf(flight)
    if (patch) {
      this.report.count('optimistic patch confirmed')
      patch.confirmed = true
    }
    const mayBeIncluded = patch && (patch.dataArrived || this.of(patch.key)[0]?.hasStarted)
    if (target.kind.invalidates || mayBeIncluded) this.invalidate({ key: target.subject }, flight)
  }
}
