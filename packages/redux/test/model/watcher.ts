import { finishLoad, spring } from './steps.js'

const statusOf = ({ meta }) => (meta.aborted ? 'cancelled' : meta.requestStatus)

const isRefusal = ({ name, status }) =>
  !['AbortError', 'TimeoutError'].includes(name) && ![502, 504].includes(status)

/** Passes what the store does to the model, and plays the part of the loaders. */
export function createWatcher(world, manners) {
  const { model, report, loads } = world
  const when = () => ({ duringStep: world.depth > 0 })
  const byId = new Map()
  const byKey = new Map()
  let justAnnounced
  let justActed

  return {
    notify() {
      const announced = justAnnounced
      const { announcer, logouts } = model
      model.announcer = justActed ?? announcer
      justAnnounced = justActed = undefined
      // A write ends in several actions, which the model takes as one step at the last of them.
      const isHalfEnded = ({ target, registryKey, endAction }) =>
        target.kind.writes && registryKey && !endAction && !world.app.requests.has(registryKey)
      if (world.traps.length && !model.started.some(isHalfEnded)) spring(world, 'notify')
      // A write made in reaction to another's `pending` is sent first, so its patch lies lower.
      model.announcer = announcer
      if (announced) announced.logouts = model.logouts
      if (announced && model.logouts === logouts) model.entries.lay(announced)
    },

    // What began in reaction to the reset did so before the logout, so it is cancelled as well.
    loggedOut: () => model.cancelForReset(),

    event({ type, id, key, status }) {
      if (type === 'start' || type === 'join') world.isAdmitting = false
      if (type === 'start') {
        // The key of a write is the library's own affair.
        const flight =
          model.started.find(
            ({ target, registryKey }) => !registryKey && (target.kind.writes || target.key === key),
          ) ?? model.sawStart(key)
        if (!flight) return
        flight.registryKey = key
        byId.set(id, flight)
        byKey.set(key, flight)
      } else if (type === 'settle') {
        const flight = byId.get(id) ?? model.of(key).find(({ hasStarted }) => !hasStarted)
        if (!byId.has(id) && (!flight || flight.callers.size || world.depth)) return
        report.check(!flight.settleEvent, `${key} reported two ends`)
        flight.settleEvent = true
        model.sawEnd(flight, status, when())
        // Only now, so that what a write itself sets off does not outdate the flight that made it.
        if (flight.target.kind.writes) model.handOverSources(flight)
        model.forgetSources()
      }
    },

    action(action) {
      const { arg, requestId, requestStatus } = action.meta
      const key = `${action.type.split('/')[0]}(${arg})`
      const flights = model.started.filter(({ target }) => target.key === key)
      if (requestStatus === 'pending') {
        const flight = flights.find((other) => !other.requestId) ?? model.sawStart(key)
        if (!flight) return
        const overlaps = flights.some((other) => other.requestId && !other.endAction)
        report.check(flight.target.kind.writes || !overlaps, `${key} was pending twice`)
        flight.requestId = requestId
        justAnnounced = justActed = flight
        return
      }
      const flight = flights.find((other) => other.requestId === requestId)
      if (!report.check(flight && !flight.endAction, `${key} ended once too often`)) return
      flight.endAction = true
      justActed = flight
      model.sawEnd(flight, statusOf(action), when())
      if (flight.target.kind.writes) model.doubt(flight)
    },

    enter: (key) => model.sawEnter(byKey.get(key)),

    load(context) {
      const manner = manners[loads.length % manners.length]
      const load = model.sawLoad(byKey.get(context.key))
      const promise = new Promise((resolve, reject) => Object.assign(load, { resolve, reject }))
      // A refusal counts from the microtask in which it can be known.
      promise.catch((error) => (load.isRefused = isRefusal(error)))
      load.number = loads.push(load)
      load.context = context
      load.onAbort = () => {
        model.sawAbort(load, when())
        if (manner === 'obeys') finishLoad(world, load, 'abortError')
        spring(world, 'abort')
        model.afterAbortListener(load)
      }
      context.signal.addEventListener('abort', load.onAbort)
      spring(world, 'load')

      if (load.isFinished || manner === 'obeys' || manner === 'ignores') return promise
      load.resolve = load.reject = () => {}
      const { data, error } = finishLoad(world, load, manner === 'returns' ? 'data' : 'fail')
      load.isRefused = !!error
      if (error) throw error
      return data
    },
  }
}
