// Workloads for redux-inflight alone, which show whether a cost grows faster than its job.
import {
  cancelRequests,
  createMutation,
  createRegistry,
  createRequest,
  invalidateRequests,
  limit,
  queue,
  resetRequests,
} from 'redux-inflight'
import { median } from 'simple-statistics'
import { check } from '../check.js'
import { createInflightStore } from '../inflightStore.js'
import { itemOf, titleOf } from '../item.js'
import { sleep, timed, type Sample } from '../sample.js'
import { createBackend, createStalledBackend } from './backend.js'
import type { Loader } from './contender.js'
import { range } from './range.js'

type Store = ReturnType<typeof createInflightStore>
type Filter = Parameters<typeof cancelRequests>[0]

const REPEATS = 41

/** Each key has a tag of its own, such as `user/7`. */
const declare = (typePrefix: string, load: Loader) =>
  createRequest(typePrefix, (id: number, context) => load(id, context), {
    tags: (id) => [`${typePrefix}/${id}`],
  })

/** Times from the first dispatch until the last write has succeeded. */
export async function queuedWrites(count: number): Promise<Sample> {
  const store = createInflightStore()
  const getItem = declare('item', createBackend().load)
  let written = 0
  async function write(version: number) {
    check(version, (written += 1), 'The next write')
    return Promise.resolve(version)
  }
  const rename = createMutation('rename', write, {
    optimistic: (version) => [getItem.patch(0, (item) => ({ ...item, title: titleOf(version) }))],
    policies: [queue()],
  })
  const shownTitle = () => getItem.select(store.getState(), 0).data?.title
  await store.dispatch(getItem(0))

  const [, time] = await timed(() => {
    const writes = range(count, 1).map((version) => store.dispatch(rename(version)))
    check(shownTitle(), titleOf(count), 'The title while the writes wait')
    return Promise.all(writes)
  })
  check(written, count, 'Writes')
  check(shownTitle(), titleOf(count), 'The title after the writes')
  return { time }
}

/** One action is too short to time alone, so each figure is the median of many. */
async function timeFilters(timeOne: (filter: Filter) => Promise<number>): Promise<Sample> {
  async function microseconds(filter: Filter) {
    const times: number[] = []
    while (times.length < REPEATS) times.push(await timeOne(filter))
    return median(times) * 1_000
  }
  return {
    byTag: await microseconds({ tags: ['target/0'] }),
    byPrefix: await microseconds({ typePrefix: 'target' }),
  }
}

/** Caches other keys, and gives a check that they all still answer without a load. */
async function cacheOthers(store: Store, keys: number): Promise<() => Promise<void>> {
  const { load, counts } = createBackend()
  const getOther = declare('other', load)
  const getAll = () => Promise.all(range(keys).map((id) => store.dispatch(getOther(id))))
  await getAll()
  return async () => {
    await getAll()
    check(counts.loads, keys, 'Loads of the other keys')
  }
}

const dropOne =
  (actionFor: typeof invalidateRequests | typeof resetRequests) =>
  async (others: number): Promise<Sample> => {
    const store = createInflightStore()
    const checkOthers = await cacheOthers(store, others)
    const { load, counts } = createBackend()
    const getTarget = declare('target', load)
    await store.dispatch(getTarget(0))

    const sample = await timeFilters(async (filter) => {
      const { loads } = counts
      const [, time] = await timed(() => store.dispatch(actionFor(filter)))
      await store.dispatch(getTarget(0))
      check(counts.loads, loads + 1, 'Loads of the matching key')
      return time
    })
    await checkOthers()
    return sample
  }

export const invalidateOne = dropOne(invalidateRequests)
export const resetOne = dropOne(resetRequests)

/** As many other flights are running as other keys are cached. */
export async function cancelOne(others: number): Promise<Sample> {
  const store = createInflightStore()
  const checkOthers = await cacheOthers(store, others)
  const bystanders = createStalledBackend()
  const getRunning = declare('running', bystanders.load)
  for (const id of range(others)) void store.dispatch(getRunning(id))
  await sleep(0)
  check(bystanders.counts.loads, others, 'Other loads in flight')
  const { load, counts } = createStalledBackend()
  const getTarget = declare('target', load)

  const sample = await timeFilters(async (filter) => {
    const outcome = Promise.allSettled([store.dispatch(getTarget(0))])
    const [, time] = await timed(() => store.dispatch(cancelRequests(filter)))
    check((await outcome)[0].status, 'rejected', 'The cancelled call')
    return time
  })
  check(counts.aborts, 2 * REPEATS, 'Aborted signals')
  check(bystanders.counts.aborts, 0, 'Aborted signals of the other flights')
  await checkOthers()
  return sample
}

/** Times from the first join, with every child in flight, until every chain has its result. */
export async function joinWideChain(count: number): Promise<Sample> {
  const store = createInflightStore()
  const ids = range(count)
  const replies: (() => void)[] = []
  const getChild = declare(
    'child',
    (id) => new Promise((resolve) => replies.push(() => resolve(itemOf(id)))),
  )
  const getWide = createRequest('wide', async (_id: number, { dispatch }) => {
    const children = await Promise.all(ids.map((id) => dispatch(getChild(id))))
    return children.length
  })
  const getOuter = createRequest('outer', (_id: number, { dispatch }) => dispatch(getWide(0)))
  const wide = store.dispatch(getWide(0))
  await sleep(0)
  check(replies.length, count, 'Children in flight')

  const [results, time] = await timed(() => {
    const outers = ids.map((id) => store.dispatch(getOuter(id)))
    for (const reply of replies) reply()
    return Promise.all([wide, ...outers])
  })
  for (const result of results) check(result, count, 'The result of a chain')
  check(replies.length, count, 'Loads')
  return { time }
}

/** Half of the loads hold a place, and the others wait, each with a priority of its own. */
export async function wideLimit(count: number): Promise<Sample> {
  const { run } = createRegistry()
  const policies = [limit(count / 2)]
  const [results, time] = await timed(() =>
    Promise.all(range(count).map((id) => run(String(id), () => id, { policies, priority: id }))),
  )
  results.forEach((result, id) => check(result, id, 'The result of a load'))
  return { time }
}

/** A chain with many children in flight holds one of two places, and as many loads use the other. */
export async function limitBesideWideChain(count: number): Promise<Sample> {
  const { run, cancel } = createRegistry()
  const policies = [limit(2)]
  const ids = range(count)
  const never = () => new Promise<never>(() => {})
  void run('wide', ({ run }) => Promise.all(ids.map((id) => run(`child/${id}`, never))), {
    policies,
  })

  const [results, time] = await timed(() =>
    Promise.all(ids.map((id) => run(String(id), () => id, { policies }))),
  )
  results.forEach((result, id) => check(result, id, 'The result of a load'))
  cancel()
  return { time }
}

/** Each refusal replays the patches that are left, so this grows with the square of the count. */
export async function refusedWrites(count: number): Promise<Sample> {
  const store = createInflightStore()
  const getItem = declare('item', createBackend().load)
  const refusal = new Error('Refused')
  const rename = createMutation('rename', (_version: number) => Promise.reject(refusal), {
    optimistic: (version) => [getItem.patch(0, (item) => ({ ...item, title: titleOf(version) }))],
  })
  await store.dispatch(getItem(0))

  const [, time] = await timed(() =>
    Promise.allSettled(range(count, 1).map((version) => store.dispatch(rename(version)))),
  )
  check(getItem.select(store.getState(), 0).data?.title, titleOf(0), 'The title after the writes')
  return { time }
}
