import { forbidLogs } from '../../redux/test/stores.js'
import { openApp, tick, withFakeTimers, watch } from './app.js'

withFakeTimers()
const logged = forbidLogs()

describe.each([
  ['with a reset', ({ type }) => type === 'user'],
  ['without a reset', undefined],
])('a logout %s', (_, resetOn) => {
  test('neither loses nor sends the old user’s writes', async () => {
    const onSettled = jest.fn()
    const app = await openApp({ isOnline: false, resetOn, addOptions: { onSettled } })
    await app.load()
    const call = watch(app.add('a'))
    await tick()
    await app.signIn('bob')
    await app.load()
    expect([call.error.name, app.shown(), app.waiting()]).toEqual(['AbortError', [], []])
    expect(onSettled).not.toHaveBeenCalled()
    app.add('bob')
    await app.online.set(true)
    await tick(60_000)
    expect(app.backend.sent()).toEqual(['bob'])

    await app.signIn('ada')
    expect(app.backend.sent()).toEqual(['bob', 'a'])
  })

  test('aborts the attempt at once, and the user’s return repeats it with its key', async () => {
    const app = await openApp({ resetOn })
    const held = app.backend.hold()
    app.add('a')
    app.add('b')
    await tick()
    app.dispatch({ type: 'user', name: null })
    expect(app.backend.attempts[0].signal.aborted).toBe(true)
    held.reply()
    await tick(60_000)
    expect([app.backend.sent(), app.store.types().includes('addTodo/fulfilled')]).toEqual([
      ['a'],
      false,
    ])
    await app.signIn('ada')
    expect(app.backend.texts()).toEqual(['a', 'b'])
  })

  test('keeps a call of the same tick for its own user, ahead of their later ones', async () => {
    const app = await openApp({ resetOn })
    app.add('a')
    app.signIn('bob')
    app.signIn('ada')
    app.add('b')
    await app.signIn('bob')
    expect(app.backend.sent()).toEqual([])
    await app.signIn('ada')
    expect(app.backend.sent()).toEqual(['a', 'b'])
  })
})

test('a call with no user is rejected', async () => {
  const app = await openApp({ user: null })
  await expect(app.add('a')).rejects.toMatchObject({ name: 'OutboxError', code: 'noUser' })
  expect([app.state().status, app.storage.items.size]).toEqual(['stopped', 0])
})

test('a scope that gives an object is reported once, and names nobody', async () => {
  const app = await openApp({ scope: (state) => state })
  await app.load()
  await expect(app.add('a')).rejects.toMatchObject({ code: 'noUser' })
  expect(logged.splice(0).map(String)).toEqual([
    expect.stringMatching('The result of scope must be'),
  ])
})
