// Rare paths of the Redux layer, which the tests by feature do not reach.
import {
  createMutation,
  createPagedRequest,
  createRequest,
  invalidateRequests,
  resetRequests,
} from 'redux-inflight'
import { flush, manualLoader } from '../../core/test/loads.js'
import { createPlainStore, forbidLogs, replaceable } from './stores.js'

const logged = forbidLogs()
let store, loader, loads
beforeEach(() => {
  store = createPlainStore({ wrap: replaceable })
  loader = manualLoader()
  loads = loader.loads
})
const getEcho = createRequest('echo', (id) => id, { tags: (id) => [`echo/${id}`] })
const entries = () => store.getState().inflight.entries
const staleKeys = () =>
  entries()
    .flat(Infinity)
    .filter(({ isStale }) => isStale)
    .map(({ key }) => key)
    .sort()
const reached = (filter) => (
  store.dispatch(invalidateRequests(filter)),
  store.actions.at(-1).meta.keys.sort()
)

describe('the stored trie', () => {
  const fill = (count) =>
    Array.from({ length: count }, (_, id) => store.dispatch(getEcho.setData(id, id)))

  test('it is a list up to 16 entries, and again once fewer than 8 are left', () => {
    const isList = () => !Array.isArray(entries()[0])
    fill(16)
    expect(isList()).toBe(true)
    fill(17)
    for (let id = 16; id >= 7; id--) {
      expect(isList()).toBe(false)
      store.dispatch(resetRequests({ key: getEcho.key(id) }))
    }
    expect([isList(), entries().length]).toEqual([true, 7])
  })

  test("in development, all but its root is frozen, so that RTK's checks stay quick", () => {
    fill(100)
    expect([Object.isFrozen(entries()), entries().every(Object.isFrozen)]).toEqual([false, true])
  })

  test('setData is an action that survives JSON', () => {
    const action = createRequest('k', loader, { maxEntries: 5 }).setData(1, 'v')
    expect(JSON.parse(JSON.stringify(action))).toEqual(action)
    expect(action.type).toBe('inflight/setData')
  })

  test('the same entries under an unknown version are ignored', () => {
    fill(1)
    store.dispatch({ type: 'replace', state: { inflight: { version: 2, entries: entries() } } })
    expect([logged.splice(0).length, entries()]).toEqual([1, []])
  })

  test.each([{ key: 1 }, { typePrefix: 1 }, { isStale: 'no' }, { state: { isFetching: 'no' } }])(
    'an entry with %j is ignored as damaged',
    (damage) => {
      fill(1)
      const inflight = { version: 1, entries: [{ ...entries()[0], ...damage }] }
      store.dispatch({ type: 'replace', state: { inflight } })
      expect([logged.splice(0).length, entries()]).toEqual([1, []])
    },
  )

  test('a restored patch makes stale every result that was made from it', () => {
    const entry = (key, fields) => ({ key, state: { isFetching: false }, ...fields })
    const saved = [
      entry('c', { uses: ['b'] }),
      entry('b', { uses: ['a', 'gone'] }),
      entry('a', { server: { data: 1 } }),
      entry('d'),
    ]
    store.dispatch({ type: 'replace', state: { inflight: { version: 1, entries: saved } } })
    expect([staleKeys(), entries().length]).toEqual([['a', 'b', 'c'], 4])
  })
})

test('invalidating what is stale already changes no state', () => {
  store.dispatch(getEcho.setData(0, 0))
  store.dispatch(invalidateRequests())
  const before = store.getState()
  store.dispatch(invalidateRequests())
  expect(store.getState()).toBe(before)
})

test('a stored error keeps only the fields that are text or numbers', async () => {
  const error = { message: 'down', code: new Date(0), status: () => 500 }
  const get = createRequest('k', () => Promise.reject(error))
  await expect(store.dispatch(get())).rejects.toBe(error)
  expect(store.select(get).error).toStrictEqual({ message: 'down' })
})

describe('what an invalidation reaches', () => {
  const getMiddle = createRequest('middle', (id, { dispatch }) => dispatch(getEcho(id)))
  const getTop = createRequest('top', (_, { dispatch }) => dispatch(getMiddle(1)))

  test('dropped sources are remembered for exactly as long as a result uses them', async () => {
    for (const id of [1, 2]) await store.dispatch(getTop(id))
    store.dispatch(resetRequests({ typePrefix: 'echo' }))
    store.dispatch(resetRequests({ typePrefix: 'middle' }))
    store.dispatch(resetRequests({ key: getTop.key(1) }))
    expect(reached({ tags: ['echo/1'] })).toEqual(['echo(1)', 'middle(1)', 'top(2)'])
    store.dispatch(resetRequests({ key: getTop.key(2) }))
    expect(reached()).toEqual([])
  })

  test('a source that still has its entry keeps its own sources when its user goes', async () => {
    await store.dispatch(getTop(1))
    store.dispatch(resetRequests({ typePrefix: 'top' }))
    expect(reached({ tags: ['echo/1'] })).toEqual(['echo(1)', 'middle(1)'])
  })

  test('a hand-written flight that has ended is forgotten', async () => {
    await store.requests.run('once', ({ dispatch }) => dispatch(getEcho(1)))
    expect(reached({ tags: ['echo/1'] })).toEqual(['echo(1)'])
  })

  test('what a loader asks for after it has returned, or of another store, is no source', async () => {
    const other = createPlainStore()
    const getChain = createRequest('chain', loader)
    for (const each of [store, other]) await each.dispatch(getEcho(1))
    store.dispatch(getChain(1))
    await other.dispatch(getEcho(1, { signal: loads[0].context.signal }))
    loads[0].resolve()
    await flush()
    await loads[0].context.dispatch(getEcho(1))
    other.dispatch(getEcho.invalidate(1))
    expect([reached({ tags: ['echo/1'] }), other.actions.at(-1).meta.keys]).toEqual([
      ['echo(1)'],
      ['echo(1)'],
    ])
  })

  test('a restore forgets the old chains, but not the one that is running', async () => {
    await store.dispatch(getEcho(1))
    const state = store.getState()
    await store.dispatch(getMiddle(1))
    store.dispatch(createRequest('running', loader)(1))
    await loads[0].context.dispatch(getEcho(1))
    store.dispatch({ type: 'replace', state })
    expect(reached({ tags: ['echo/1'] })).toEqual(['echo(1)', 'running(1)'])
    expect(staleKeys()).toEqual(['echo(1)', 'running(1)'])
  })
})

test('cursors may be objects, and are compared by content', async () => {
  const feed = createPagedRequest('feed', (_, { cursor }) => cursor.at, {
    firstPage: { at: 0 },
    nextPage: (at) => ({ at: (at + 1) % 2 }),
  })
  await store.dispatch(feed())
  expect(await store.dispatch(feed.loadNext())).toMatchObject({ pages: [0, 1], hasNext: false })
})

describe('optimistic patches', () => {
  let write, getList, add
  beforeEach(() => {
    write = manualLoader()
    getList = createRequest('list', loader, { gcTime: 100 })
    add = createMutation('add', write, {
      optimistic: (item) => [getList.patch(1, (list) => [...list, item])],
    })
    jest.useFakeTimers()
  })
  afterEach(() => jest.useRealTimers())

  test('a patched entry is kept for as long as its write runs', async () => {
    store.dispatch(getList.setData(1, []))
    store.dispatch(add('a'))
    await jest.advanceTimersByTimeAsync(1000)
    expect(store.select(getList, 1).data).toEqual(['a'])
  })

  test('a write that succeeds during a load invalidates its own key only', async () => {
    store.dispatch(getEcho.setData(1, 'v'))
    store.dispatch(getList.setData(1, []))
    store.dispatch(getList(1, { force: true }))
    store.dispatch(add('a'))
    write.loads[0].resolve()
    await flush()
    expect(staleKeys()).toEqual(['list(1)'])
  })

  test('a patch that has succeeded is not laid over data that is restored later', async () => {
    store.dispatch(getList.setData(1, []))
    store.dispatch(add('a'))
    write.loads[0].resolve()
    await flush()
    const other = createPlainStore()
    other.dispatch(getList.setData(1, ['restored']))
    store.dispatch({ type: 'replace', state: other.getState() })
    expect([store.select(getList, 1).data, store.types().at(-1)]).toEqual([
      ['restored'],
      'inflight/restore',
    ])
  })

  test('a write that is cancelled on its pending action shows no patch', () => {
    store.dispatch(getList.setData(1, []))
    const unsubscribe = store.subscribe(() => {
      unsubscribe()
      store.requests.cancel()
    })
    store.dispatch(add('a'))
    expect([store.select(getList, 1).data, write.loads]).toEqual([[], []])
  })

  test("a write's key shows its argument, and a list of no patches is a clear error", async () => {
    store.dispatch(add('a'))
    expect(write.loads[0].context.key).toMatch(/^add\("a"\)#\d+$/)
    const buggy = createMutation('buggy', write, { optimistic: () => [undefined] })
    await expect(store.dispatch(buggy())).rejects.toThrow('The result of optimistic must be')
  })
})
