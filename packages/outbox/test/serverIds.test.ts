import { createMutation, createRequest } from 'redux-inflight'
import { withServerIds } from 'redux-inflight/outbox'
import { forbidLogs } from '../../redux/test/stores.js'
import { httpError, never, tick, withFakeTimers } from './app.js'
import { isStale, record, storageWith, storedIn, storeWith } from './helpers.js'

withFakeTimers()
const logged = forbidLogs()

const byResult = (id, draftId) => [[draftId, id]]

describe('a later write', () => {
  /** Creates `draft`, which the server calls 7, and gives what is sent for a later call. */
  async function sendAfterCreate(arg, { idsOf = byResult, storage } = {}) {
    const create = createMutation('create', () => 7)
    const edit = createMutation('edit', (sent) => sent)
    const app = storeWith([withServerIds(create, idsOf), edit], storage && { storage })
    await app.start()
    app.dispatch(create('draft'))
    return app.dispatch(edit(arg))
  }

  test.each([
    [
      ['draft', 'other'],
      [7, 'other'],
    ],
    [{ draft: 'first' }, { 7: 'first' }],
    [
      { rows: [{ id: 'draft', rank: 1, isDone: false, due: null }] },
      { rows: [{ id: 7, rank: 1, isDone: false, due: null }] },
    ],
    [{ text: 'a draft' }, { text: 'a draft' }],
  ])('of %j is sent as %j', async (arg, sent) => {
    expect(await sendAfterCreate(arg)).toEqual(sent)
  })

  test('gets an id that is a string', async () => {
    expect(await sendAfterCreate('draft', { idsOf: () => [['draft', 'seven']] })).toBe('seven')
  })

  test('gets its id from a write that also saved existing rows', async () => {
    const storage = storageWith([])
    const idsOf = () => [
      [3, 3],
      ['old', 'old'],
      ['draft', 7],
    ]
    expect(await sendAfterCreate('draft', { idsOf, storage })).toBe(7)
    expect(storedIn({ storage }).ids).toEqual([['draft', 7]])
  })

  test.each([
    [{ draft: 7 }],
    [['draft', 7]],
    [[['draft', undefined]]],
    [[['', 7]]],
    [[[1, 7]]],
    [[['draft', 7], null]],
  ])('keeps the temporary id if the ids are %j, which is reported', async (ids) => {
    const storage = storageWith([record('failed', { state: 'refused' })])
    expect(await sendAfterCreate('draft', { idsOf: () => ids, storage })).toBe('draft')
    expect(storedIn({ storage }).ids).toEqual([])
    expect(logged.splice(0).join()).toMatch(
      'The ids of withServerIds() must be pairs of a string and a string or number',
    )
  })

  test('gets the ids that are stored, except those that are damaged', async () => {
    const storage = storageWith([], { ids: [null, ['a', 1], ['b', null], 'cd'] })
    expect(await sendAfterCreate([...'abc'], { storage })).toEqual([1, 'b', 'c'])
  })

  test('gets new ids if the stored queue has no list of them', async () => {
    const storage = storageWith([], { ids: undefined })
    expect(await sendAfterCreate('draft', { storage })).toBe(7)
    expect(storedIn({ storage }).ids).toEqual([['draft', 7]])
  })

  test('gets the latest hundred ids, and older ones that a stored write has', async () => {
    const ids = Array.from({ length: 101 }, (_, at) => [`old-${at}`, at])
    const storage = storageWith([record('failed', { state: 'refused', arg: 'old-0' })], { ids })
    await sendAfterCreate('draft', { storage })
    expect(storedIn({ storage }).ids).toEqual([ids[0], ...ids.slice(2), ['draft', 7]])
  })
})

describe('the patch of a later write, on a list,', () => {
  async function editInList(rows, recipeFor) {
    const getRows = createRequest('rows', () => rows)
    const create = createMutation('create', () => 7)
    const edit = createMutation('edit', never, {
      optimistic: (id) => [getRows.patch(undefined, recipeFor(id))],
    })
    const app = storeWith([withServerIds(create, byResult), edit])
    app.dispatch(create('draft'))
    app.dispatch(edit('draft'))
    await app.start()
    await app.dispatch(getRows())
    return app.select(getRows).data
  }

  describe.each([
    ['throws', (id) => (rows) => void (rows.find((row) => row.id === id).isDone = true)],
    ['does nothing', (id) => (rows) => rows.forEach((row) => row.id === id && (row.isDone = true))],
  ])('with a recipe that %s without its row,', (_, recipeFor) => {
    test.each([
      { id: 7, isDone: false },
      { id: 7, isDone: true },
      { id: 'draft', isDone: false },
    ])('finds %j', async (row) => {
      expect(await editInList([row], recipeFor)).toEqual([{ id: row.id, isDone: true }])
    })
  })
})

describe('the patch of a later write, on the key of the new id,', () => {
  function definePosts(options) {
    const getPost = createRequest('post', () => ({ likes: 0 }))
    const create = createMutation('create', () => 7)
    const reply = {}
    const like = createMutation(
      'like',
      () => new Promise((resolve, reject) => Object.assign(reply, { resolve, reject })),
      { optimistic: (id) => [getPost.patch(id, (post) => void post.likes++)], ...options },
    )
    return { getPost, create, like, reply, mutations: [withServerIds(create, byResult), like] }
  }

  async function likeDraft(options) {
    const { getPost, create, like, reply, mutations } = definePosts(options)
    const app = storeWith(mutations)
    await app.dispatch(getPost(7))
    app.dispatch(create('draft'))
    const id = app.outbox.idOf(app.dispatch(like('draft')))
    await app.start()
    const likes = () => app.select(getPost, 7).data.likes
    const outcome = async () => (
      await tick(),
      { likes: likes(), isStale: isStale(app, getPost, 7) }
    )
    return { ...app, id, reply, likes, outcome }
  }

  test('shows at once, and stays when the write succeeds', async () => {
    const { likes, reply, outcome } = await likeDraft()
    expect(likes()).toBe(1)
    reply.resolve()
    expect(await outcome()).toEqual({ likes: 1, isStale: false })
  })

  test('gives way to a new load if the write has updates', async () => {
    const { reply, outcome } = await likeDraft({ updates: () => [] })
    reply.resolve()
    expect(await outcome()).toEqual({ likes: 0, isStale: true })
  })

  test('is removed when the write is refused', async () => {
    const { reply, outcome } = await likeDraft()
    reply.reject(httpError(422))
    expect(await outcome()).toEqual({ likes: 0, isStale: false })
  })

  test('gives way to a new load if the write is discarded on its way', async () => {
    const { dispatch, outbox, id, outcome } = await likeDraft()
    dispatch(outbox.discard(id))
    expect(await outcome()).toEqual({ likes: 0, isStale: true })
  })

  test('comes with callbacks that get the new id', async () => {
    const onSuccess = jest.fn()
    const { reply } = await likeDraft({ onSuccess })
    reply.resolve('liked')
    await tick()
    expect(onSuccess.mock.calls).toEqual([['liked', 7, expect.anything()]])
  })

  test('counts once after a reload', async () => {
    const { getPost, mutations } = definePosts()
    const write = record('like', { typePrefix: 'like', arg: 'draft' })
    const app = storeWith(mutations, { storage: storageWith([write], { ids: [['draft', 7]] }) })
    await app.dispatch(getPost(7))
    await app.start()
    expect(app.select(getPost, 7).data.likes).toBe(1)
  })
})
