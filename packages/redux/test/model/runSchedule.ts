import { createApp } from './app.js'
import { checkAfterStep, checkAfterTick, checkNothingIsLeft } from './checks.js'
import { installClock, nextTick } from './clock.js'
import { ids, targetOf } from './kinds.js'
import { Model } from './model.js'
import { finishLoad, perform } from './steps.js'
import { createWatcher } from './watcher.js'

function createReport(counts) {
  const report = {
    problem: undefined,
    count: (name) => void (counts[name] = (counts[name] ?? 0) + 1),
    // Only the first is of use: after it, the model and the store have parted ways.
    fail: (message) => void (report.problem ??= message),
    check: (holds, message) => holds || report.fail(message),
  }
  return report
}

async function advance(world, ms) {
  const { clock } = world
  const end = clock.now + ms
  await nextTick()
  checkAfterTick(world)
  for (let timer; (timer = clock.firstDue(end));) {
    clock.fire(timer)
    await nextTick()
    if (!clock.firstDue(clock.now)) checkAfterTick(world)
  }
  clock.now = end
  if (ms) checkAfterTick(world)
}

async function play(world, steps) {
  for (const step of steps) {
    if (world.report.problem) return
    if (step.do === 'tick' || step.do === 'advance') {
      await advance(world, step.ms ?? 0)
    } else if (step.do === 'microtasks') {
      for (let count = 0; count < step.count; count++) await undefined
    } else {
      perform(world, step)
      checkAfterStep(world)
    }
  }
}

/** Lets every flight succeed. A cancel action would be quicker, but would hide one that is stuck. */
async function drain(world) {
  const { app, model, report, loads } = world
  world.traps.length = 0
  await advance(world, 0)
  let isIdle = false
  app.requests.idle().then(() => {
    isIdle = true
    report.check(!model.flights.length, 'idle() resolved early')
  })
  for (let round = 0; !report.problem && (round === 0 || model.flights.length); round++) {
    report.check(round < 100, 'the flights never end')
    for (const load of loads.filter(({ isFinished }) => !isFinished)) {
      finishLoad(world, load, 'data')
    }
    await advance(world, 0)
    if (model.flights.length) await advance(world, 10)
  }
  report.check(isIdle, 'idle() never resolved')
  for (const caller of world.callers) caller.listenLate?.()
  await nextTick()
}

/** Plays a schedule on a new store, and throws at the first difference from the model. */
export async function runSchedule(schedule, { counts = {}, developmentChecks = false } = {}) {
  const clock = installClock()
  const report = createReport(counts)
  const { error, warn } = console
  console.error = (...parts) => report.fail(`logged: ${parts.join(' ')}`)
  // A loader that throws an AbortError of its own is warned of, and nothing else is.
  const hasOwnAborts = JSON.stringify(schedule.steps).includes('"abortError"')
  console.warn = (...parts) => {
    const isExpected = hasOwnAborts && /threw an abort that this library did not/.test(parts[0])
    if (!isExpected) console.error(...parts)
  }

  const cast = [...schedule.cast, 'plain']
  const targets = [...new Set(cast)].flatMap((name) => ids.map((id) => targetOf(name, id)))
  const world = {
    cast,
    clock,
    report,
    model: new Model(clock, report),
    stored: targets.filter((target) => target.keepsEntry),
    callers: [],
    loads: [],
    traps: [],
    depth: 0,
    dataSet: 0,
  }
  try {
    world.app = createApp(cast, createWatcher(world, schedule.loaders), { developmentChecks })
    await play(world, schedule.steps)
    await drain(world)
    checkNothingIsLeft(world)
  } finally {
    clock.restore()
    Object.assign(console, { error, warn })
  }
  if (report.problem) throw new Error(report.problem)
}
