import { readFileSync } from 'node:fs'
import { createMutation, createRequest } from 'redux-inflight'
import { createOutbox, OutboxError } from 'redux-inflight/outbox'
import { forbidLogs } from '../../redux/test/stores.js'
import {
  createStorage,
  httpError,
  KEY,
  never,
  openApp,
  tick,
  withFakeTimers,
  watch,
} from './app.js'

withFakeTimers()
const logged = forbidLogs()
const fixture = JSON.parse(readFileSync(`${__dirname}/fixtures/version1.json`, 'utf8'))
const storedIn = ({ storage }) => JSON.parse(storage.items.get(KEY))

function openOn(stored, options) {
  const storage = createStorage()
  storage.items.set(KEY, typeof stored === 'string' ? stored : JSON.stringify(stored))
  return openApp({ storage, ...options })
}

async function expectRefusal(app, makeCall, code, message) {
  await app.load()
  const before = [app.shown(), app.store.actions.length, app.waiting(), app.backend.sent()]
  const call = watch(makeCall())
  await tick(10_000)
  expect(call.error).toBeInstanceOf(OutboxError)
  expect(call.error).toMatchObject({ code, message: expect.stringContaining(message) })
  expect([app.shown(), app.store.actions.length, app.waiting(), app.backend.sent()]).toEqual(before)
}

describe('a call is rejected before anything is shown or sent', () => {
  const circular = {}
  circular.self = circular
  test.each([
    [new Date(), 'arg.text is an instance of Date'],
    [() => {}, 'arg.text is a function'],
    [[1, undefined], 'arg.text.1 is undefined'],
    [NaN, 'arg.text is NaN'],
    [1n, 'arg.text is a bigint'],
    [circular, 'arg.text is circular'],
  ])('for an argument that cannot be stored (%#)', async (text, message) => {
    const app = await openApp()
    await expectRefusal(app, () => app.edit(1, text), 'argument', message)
  })

  test('for a full storage', async () => {
    const app = await openApp()
    app.storage.quota = 0
    await expectRefusal(app, () => app.add('a'), 'storage', 'quota')
  })

  test.each([{ maxWrites: 1 }, { maxSize: 250 }])('past %j', async (limit) => {
    const app = await openApp({ isOnline: false, ...limit })
    app.add('a')
    await tick()
    await expectRefusal(app, () => app.add('b'), 'full', Object.keys(limit)[0])
  })

  test('for a queue of a newer format, which is left as it is', async () => {
    const app = await openOn({ ...fixture, version: 2 })
    await expectRefusal(app, () => app.add('a'), 'newerFormat', 'format 2')
    expect([app.state().status, storedIn(app)]).toEqual(['blocked', { ...fixture, version: 2 }])
    expect(logged.splice(0)).toHaveLength(1)
  })

  test('for a read that hangs, after which the outbox works again', async () => {
    const app = await openApp()
    jest.spyOn(app.storage, 'getItem').mockImplementationOnce(never)
    await expectRefusal(app, () => app.add('a'), 'storage', 'did not answer')
    await app.add('b')
    expect(app.backend.sent()).toEqual(['b'])
  })

  test('for a save that hangs, and it stays out of the queue when that lands', async () => {
    const app = await openApp()
    let land
    jest
      .spyOn(app.storage, 'setItem')
      .mockImplementationOnce(
        (key, text) =>
          new Promise((resolve) => (land = () => resolve(app.storage.items.set(key, text)))),
      )
    await expectRefusal(app, () => app.add('a'), 'storage', 'did not answer')
    land()
    await tick()
    await app.reload()
    expect(app.backend.sent()).toEqual([])
  })
})

test('a call whose save throws is not sent after a reload, even if the storage kept it', async () => {
  const app = await openApp()
  jest.spyOn(app.storage, 'setItem').mockImplementationOnce(async (key, text) => {
    app.storage.items.set(key, text)
    throw new Error('The disk did not confirm')
  })
  await expect(app.add('a')).rejects.toMatchObject({ code: 'storage' })
  await tick()
  await app.reload()
  expect(app.backend.sent()).toEqual([])
})

test('a loader that changes its argument gets the stored one on the next attempt', async () => {
  const app = await openApp()
  app.backend.script.push(() => {
    app.backend.attempts[0].arg.text += '!'
    throw httpError(503)
  })
  app.add('a')
  await tick(1000)
  expect(app.backend.texts()).toEqual(['a'])
})

test('a sleep during a read is not blamed on the storage', async () => {
  const app = await openApp()
  let answer
  jest.spyOn(app.storage, 'getItem').mockReturnValueOnce(new Promise((end) => (answer = end)))
  app.add('a')
  await tick()
  // On waking, each timer that is due fires once.
  jest.runOnlyPendingTimers()
  answer(null)
  await tick()
  expect(app.backend.texts()).toEqual(['a'])
})

test('a leap of the clock at the start is not blamed on a synchronous storage', async () => {
  const app = await openApp({ storage: createStorage({ isAsync: false }), isStarted: false })
  app.dispatch(app.outbox.start())
  app.add('a')
  jest.advanceTimersByTime(60_000)
  await tick()
  expect([app.state().status, app.backend.texts()]).toEqual(['idle', ['a']])
})

test('a call outlasts a long wait for the lock', async () => {
  let grant
  const granted = new Promise((resolve) => (grant = resolve))
  const locks = {
    query: async () => ({ held: [] }),
    request: (_name, ...rest) => granted.then(() => rest.at(-1)({})),
  }
  const before = Object.getOwnPropertyDescriptor(globalThis, 'navigator')
  Object.defineProperty(globalThis, 'navigator', { value: { locks }, configurable: true })
  const app = await openApp()
  try {
    app.add('a')
    await tick(60_000)
    expect(app.state().status).toBe('loading')
    grant()
    await tick(1000)
    expect(app.backend.texts()).toEqual(['a'])
  } finally {
    app.dispatch(app.outbox.stop())
    await tick(1000)
    if (before) Object.defineProperty(globalThis, 'navigator', before)
    else delete globalThis.navigator
  }
})

test('a write that does not fit takes no other down with it', async () => {
  const app = await openApp()
  app.storage.quota = 1000
  const calls = ['a', 'x'.repeat(1000), 'b'].map((text) => watch(app.add(text)))
  await tick()
  expect([calls[1].error.code, app.backend.texts()]).toEqual(['storage', ['a', 'b']])
})

test('a refusal is set aside in a storage with no room for its error', async () => {
  const app = await openApp({ isOnline: false })
  for (const text of 'ab') app.add(text)
  await tick()
  app.storage.quota = app.storage.items.get(KEY).length
  app.backend.fail(httpError(422))
  await app.online.set(true)
  expect([app.backend.texts(), app.state().failed.length]).toEqual([['b'], 1])
})

test('while an answer cannot be stored nothing is sent, and afterwards nothing is sent twice', async () => {
  const app = await openApp({ isOnline: false })
  const call = watch(app.add('a'))
  app.add('b')
  await tick()
  const setItem = jest.spyOn(app.storage, 'setItem').mockRejectedValue(new Error('Disk error'))
  await app.online.set(true)
  await tick(600_000)
  expect([call.value.id, app.state().status, app.backend.sent()]).toEqual([1, 'blocked', ['a']])
  expect(setItem.mock.calls.length).toBeLessThan(100)
  expect(logged.splice(0)).toHaveLength(1)
  setItem.mockRestore()
  await tick(30_000)
  expect([app.state().status, app.backend.sent()]).toEqual(['idle', ['a', 'b']])
})

test('a read that throws is not taken for an empty queue', async () => {
  const first = await openApp({ isOnline: false })
  first.add('a')
  await tick()
  const getItem = jest.spyOn(first.storage, 'getItem').mockImplementation(() => {
    throw new Error('Locked')
  })
  const app = await first.reload()
  await expect(app.add('b')).rejects.toMatchObject({ code: 'storage' })
  expect(logged.splice(0)).toHaveLength(1)
  getItem.mockRestore()
  await tick(5000)
  expect(app.backend.sent()).toEqual(['a'])
})

test('a caller whose write is cleared from the storage is told', async () => {
  const app = await openApp({ isOnline: false })
  await app.load()
  const call = watch(app.add('a'))
  await tick()
  app.storage.items.clear()
  await app.online.set(true)
  await tick(5000)
  expect([call.error.code, app.shown()]).toEqual(['lost', []])
})

describe('what cannot be sent is set aside and reported, and the rest go on', () => {
  const good = { ...fixture.writes[3], typePrefix: 'addTodo', arg: { id: 'draft-b', text: 'b' } }

  test.each([null, 'text', { id: 'no-fields' }, { ...good, id: 'x', state: 'new' }])(
    'the record %j',
    async (record) => {
      const first = await openOn({ ...fixture, writes: [record, good] })
      expect(logged.splice(0)).toEqual([expect.stringMatching('damaged record')])
      const app = await first.reload()
      logged.length = 0
      const { failed } = app.state()
      expect([failed, app.backend.sent()]).toMatchObject([
        [{ reason: 'damaged', arg: record }],
        ['b'],
      ])
      await expect(app.dispatch(app.outbox.retry(failed[0].id))).rejects.toThrow('Discard it')
      await app.dispatch(app.outbox.discard(failed[0].id))
      expect(storedIn(app).writes).toEqual([])
    },
  )

  test.each(['{"version":1,"wri', '', '[]', '{"version":1}'])('the queue %j', async (text) => {
    const app = await openOn(text)
    await app.add('a')
    await tick()
    expect(storedIn(app).writes).toMatchObject([{ state: 'damaged', arg: text }])
    expect(logged.splice(0)).toHaveLength(1)
  })

  test('a write whose mutation is gone, until a release has it again', async () => {
    const first = await openOn({
      ...fixture,
      writes: [{ ...good, id: 'old', typePrefix: 'archive' }, good],
    })
    expect(first.state().failed).toMatchObject([{ reason: 'unknown', typePrefix: 'archive' }])
    expect([first.backend.sent(), logged.splice(0).length]).toEqual([['b'], 1])
    const archive = jest.fn()
    const app = await first.reload({ mutations: [createMutation('archive', archive)] })
    await app.dispatch(app.outbox.retry('old'))
    await tick()
    expect(archive.mock.calls).toMatchObject([[{ text: 'b' }, { idempotencyKey: 'old' }]])
  })
})

test('format 1 is read, and written back with a new write in the same shape', async () => {
  const app = await openOn(fixture, { isOnline: false })
  logged.length = 0
  expect(app.state().failed.map(({ reason }) => reason)).toEqual(['refused', 'unknown', 'damaged'])
  app.edit(1, 'new')
  await tick()
  const made = { id: expect.any(String), origin: expect.any(String), createdAt: Date.now() }
  const added = { ...fixture.writes[3], ...made, arg: { id: 1, text: 'new' } }
  expect(storedIn(app)).toEqual({ ...fixture, revision: 8, writes: [...fixture.writes, added] })

  app.backend.todos.push({ id: 1, text: 'a' })
  await app.online.set(true)
  expect(app.backend.attempts[0]).toMatchObject({
    key: 'waiting-write',
    arg: { id: 1, text: 'edited' },
  })
})

test('the argument is stored as it was at the call', async () => {
  const app = await openApp()
  const draft = { id: 'draft', text: 'a', note: undefined }
  const call = app.dispatch(app.addTodo(draft))
  draft.text = 'changed'
  await call
  expect(app.backend.sent()).toEqual(['a'])
})

const save = createMutation('save', () => {})
test.each([
  [{ storage: undefined }, 'storage.getItem must be a function'],
  [{ scope: 'ada' }, 'scope must be a function'],
  [{ mutations: { save } }, 'mutations must be an array'],
  [{ mutations: [createRequest('load', () => 1)] }, 'a result of createMutation()'],
  [{ mutations: [save, save] }, 'two mutations named "save"'],
  [{ maxWrites: 0 }, 'maxWrites must be'],
  [{ online: true }, 'online must be a source'],
  [{ name: 'a:b' }, 'name must be'],
])('a bad option is refused (%#)', (option, message) => {
  const good = { storage: createStorage(), scope: () => 1, mutations: [] }
  expect(() => createOutbox({ ...good, ...option })).toThrow(message)
})
