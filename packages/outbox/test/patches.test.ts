import { createMutation, createRequest, resetRequests } from 'redux-inflight'
import { createOutbox, withServerIds } from 'redux-inflight/outbox'
import { createStore, forbidLogs } from '../../redux/test/stores.js'
import { createStorage, httpError, KEY, openApp, tick, withFakeTimers } from './app.js'

withFakeTimers()
const logged = forbidLogs()

async function offlineWith(texts, options) {
  const app = await openApp({ isOnline: false, ...options })
  await app.load()
  for (const text of texts) app.add(text)
  await tick()
  return app
}

test.each(['before', 'after'])(
  'patches show after a reload, on data that loads %s start',
  async (when) => {
    const app = await (await offlineWith('ab')).reload({ isOnline: false, isStarted: false })
    if (when === 'before') await app.load()
    app.dispatch(app.outbox.start())
    await tick()
    if (when === 'after') await app.load()
    expect(app.shown()).toEqual(['a', 'b'])
  },
)

test.each([0, 1, 2, 3])(
  'nothing reverts when a reconnect’s reload lands after %i writes',
  async (count) => {
    const app = await offlineWith('abc')
    const frames = app.film()
    const held = [...'abc'].map(() => app.backend.hold())
    const before = await app.backend.list()
    let land
    jest.spyOn(app.backend, 'list').mockReturnValueOnce(new Promise((resolve) => (land = resolve)))
    app.load()
    await app.online.set(true)
    const steps = held.map((each) => () => each.reply())
    steps.splice(count, 0, () => land(before))
    for (const step of steps) {
      step()
      await tick()
    }
    expect([[...frames], app.backend.texts()]).toEqual([['a,b,c'], ['a', 'b', 'c']])
  },
)

test('an echo before the reply gives one row', async () => {
  const app = await offlineWith('a')
  const frames = app.film()
  const held = app.backend.hold()
  await app.online.set(true)
  const echo = held.apply()
  app.dispatch(app.getTodos.updateData(undefined, (todos) => void todos.push(echo)))
  held.reply()
  await tick()
  expect([...frames]).toEqual(['a'])
  expect(app.store.select(app.getTodos).data).toEqual([echo])
})

test('data that may include a write from before the reload is stale once that is answered', async () => {
  const first = await offlineWith('a')
  const app = await first.reload({ isStarted: false })
  await app.load()
  app.dispatch(app.outbox.start())
  await tick()
  expect(app.store.types()).toContain('inflight/invalidate')
})

test('a reset that is no logout shows the patches again', async () => {
  const app = await offlineWith('a')
  app.dispatch(resetRequests())
  await app.load()
  expect(app.shown()).toEqual(['a'])
  await app.online.set(true)
  expect(app.store.select(app.getTodos).data).toMatchObject([{ id: 1 }])
})

test('a stored write is sent even if its patches can no longer be made', async () => {
  const optimistic = () => [].missing.field
  const app = await (await offlineWith('a')).reload({ addOptions: { optimistic } })
  expect([app.backend.texts(), logged.splice(0).length]).toEqual([['a'], 1])
  await expect(app.add('b')).rejects.toThrow(TypeError)
  expect(app.backend.sent()).toEqual(['a'])
})

describe('a row that was created offline', () => {
  test('is edited under the id that the server gave, and never shows its old text', async () => {
    const app = await offlineWith('a')
    app.edit('draft-a', 'edited')
    await tick()
    const frames = app.film()
    await app.online.set(true)
    expect(app.backend.todos).toMatchObject([{ id: 1, text: 'edited' }])
    expect([...frames]).toEqual(['edited'])
  })

  test('keeps that id over a reload, and for a call that still has the temporary one', async () => {
    const first = await offlineWith('a')
    first.edit('draft-a', 'edited')
    first.backend.script.push((apply) => apply())
    first.backend.fail(httpError(401))
    await first.online.set(true)
    const app = await first.reload({ isOnline: false })
    await app.load()
    expect([app.shown(), app.state().waiting[0].arg.id]).toEqual([['edited'], 1])
    app.edit('draft-a', 'again')
    await app.online.set(true)
    expect([app.shown(), app.backend.texts()]).toEqual([['again'], ['again']])
  })

  test('keeps that id while a write needs it, and no more than a hundred others', async () => {
    const app = await openApp({ isOnline: false })
    for (let at = 0; at < 105; at++) app.add(`${at}`)
    app.edit('draft-0', 'edited')
    await app.online.set(true)
    expect(app.backend.todos[0].text).toBe('edited')
    expect(JSON.parse(app.storage.items.get(KEY)).ids).toHaveLength(101)
  })

  test('has its edit shown on the key of the new id too', async () => {
    const getTodo = createRequest('todo', (id) => ({ id, text: 'saved' }))
    const create = createMutation('create', () => 7)
    const edit = createMutation('edit', () => Promise.reject(httpError(401)), {
      optimistic: (id) => [getTodo.patch(id, (todo) => void (todo.text = 'edited'))],
    })
    const mutations = [withServerIds(create, (id, draftId) => [[draftId, id]]), edit]
    const outbox = createOutbox({ storage: createStorage(), scope: () => 1, mutations })
    const store = createStore()
    for (const thunk of [outbox.start(), create('draft'), edit('draft')]) store.dispatch(thunk)
    await tick()
    await store.dispatch(getTodo(7))
    expect(store.select(getTodo, 7).data.text).toBe('edited')
    await store.dispatch(outbox.discard(store.dispatch(outbox.read()).waiting[0].id))
    expect(store.select(getTodo, 7).data.text).toBe('saved')
  })

  test('has its edit set aside with it if it is refused, and both can be retried', async () => {
    const app = await offlineWith('a')
    app.edit('draft-a', 'edited')
    app.backend.fail(httpError(422))
    await app.online.set(true)
    // The edit's recipe throws once its row has gone.
    logged.length = 0
    const { failed } = app.state()
    expect(failed.map(({ error }) => error.status)).toEqual([422, 404])
    for (const { id } of failed) app.dispatch(app.outbox.retry(id))
    await tick()
    expect([app.backend.texts(), app.shown()]).toEqual([['edited'], ['edited']])
  })
})
