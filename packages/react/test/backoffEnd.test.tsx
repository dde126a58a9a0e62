/** @jest-environment ./packages/react/test/environment.cjs */
import { createMutation, resetRequests } from 'redux-inflight'
import { createPlainStore } from '../../redux/test/stores.js'
import { forbidLogsBut, LOOP_WARNING } from './expectedLogs.js'
import { atOnce, manualKey, wait } from './manualKey.js'
import { fakeTimersEachTest, settle } from './render.js'

forbidLogsBut(LOOP_WARNING)
fakeTimersEachTest()
let store, a, b
beforeEach(() => {
  store = createPlainStore()
  b = manualKey(store, 'b')
  a = manualKey(store, 'a', { staleTime: 0 })
})

async function failAndReload(key = a) {
  await key.fail()
  await key.invalidate()
}
/** Leaves the key loading, after that many failures. */
async function failInARow(count) {
  a.mount()
  await a.delaysOf(count, failAndReload)
}
const logOut = () => a.send(resetRequests())
async function loadsFor(step) {
  const { length } = a.loads
  await step()
  return a.loads.length - length
}

describe('earlier failures', () => {
  test('are forgotten after a success, and the waits start from a second again', async () => {
    await failInARow(6)
    await a.answer()
    await a.invalidate()
    expect(await a.delaysOf(4, failAndReload)).toEqual([0, 0, 0, 1000])
  })

  test.each([
    ['a success that a mount follows at once', () => a.answer(), () => a.mount()],
    ['a cancelled load', () => a.send(a.request.cancel()), () => a.invalidate()],
  ])('still count after %s', async (_, end, reload) => {
    await failInARow(3)
    await end()
    await reload()
    expect(await a.delayAfter(failAndReload)).toBe(1000)
  })

  test.each([
    [59_999, 1000],
    [60_000, 0],
  ])('%i ms ago make the next one wait %i ms, whatever other keys do', async (ms, delay) => {
    b.mount()
    await b.answer()
    await failInARow(2)
    await a.fail()
    await wait(ms - 1000)
    await b.invalidate()
    await b.answer()
    await wait(1000)
    await a.invalidate()
    expect(await a.delayAfter(failAndReload)).toBe(delay)
  })

  test('still count if a subscriber of the store called again at once', async () => {
    await failInARow(2)
    const unsubscribe = store.subscribe(() => {
      unsubscribe()
      store.dispatch(a.request())
    })
    await a.fail()
    await a.send(a.request.cancel(), a.request.invalidate())
    expect(await a.delayAfter(failAndReload)).toBe(1000)
  })

  test('still count after a load that took over a minute', async () => {
    await failInARow(3)
    await wait(61_000)
    b.mount()
    expect(await a.delayAfter(failAndReload)).toBe(1000)
  })
})

test.each([
  ['a mount', 3999, 4000, () => a.mount()],
  ['a mount', 4000, 2000, () => a.mount()],
  ['an invalidation', 10_000, 4000, () => a.invalidate()],
  ['a reset', 10_000, 4000, () => a.reset()],
])(
  '%s %i ms after a failure that earned a 2000 ms wait makes the next wait %i ms',
  async (_, ms, delay, reload) => {
    await failInARow(4)
    await a.fail()
    await wait(ms)
    expect(await loadsFor(reload)).toBe(1)
    expect(await a.delayAfter(failAndReload)).toBe(delay)
  },
)

describe('during a wait', () => {
  describe.each([
    ['an invalidation', () => a.invalidate()],
    ['a reset', logOut],
  ])('%s', (_, news) => {
    beforeEach(async () => {
      await failInARow(3)
      await failAndReload()
    })

    test('lets one load start early, which makes the wait no longer', async () => {
      expect(await loadsFor(news)).toBe(1)
      expect(await a.delayAfter(failAndReload)).toBe(1000)
    })

    test('does so once for each wait', async () => {
      await news()
      await failAndReload()
      await news()
      expect(await a.delayAfter(news)).toBe(1000)
      await failAndReload()
      expect(await loadsFor(news)).toBe(1)
    })
  })

  describe('whose early load has failed', () => {
    beforeEach(async () => {
      await failInARow(8)
      await failAndReload()
      await a.invalidate()
      await a.fail()
    })
    const loadsAfterPause = async (ms, step) => (await wait(ms), loadsFor(step))

    test('a reset after a pause lets another start, and the pause must double', async () => {
      await logOut()
      expect([await loadsAfterPause(999, logOut), await loadsAfterPause(1000, logOut)]).toEqual([
        0, 1,
      ])
      await a.fail()
      await logOut()
      expect([await loadsAfterPause(1999, logOut), await loadsAfterPause(2000, logOut)]).toEqual([
        0, 1,
      ])
    })

    test('it does so though healthy keys have loaded meanwhile', async () => {
      await logOut()
      b.mount()
      await b.answer()
      expect(await loadsAfterPause(1000, logOut)).toBe(1)
    })

    test('the first reset does not, since it may be the slow logout of that failure', async () => {
      await a.invalidate()
      expect(await loadsAfterPause(5000, logOut)).toBe(0)
    })

    test('an invalidation after a pause does not', async () => {
      await a.invalidate()
      expect(await loadsAfterPause(5000, a.invalidate)).toBe(0)
    })
  })

  test('the hook shows the stored error, and no load', async () => {
    await failInARow(3)
    await failAndReload()
    expect(a.mount().result.current).toMatchObject({
      isFetching: false,
      error: { message: 'down' },
    })
  })

  test('a call by someone else answers the hook, which does not load after it', async () => {
    await failInARow(3)
    await failAndReload()
    await a.send(a.request())
    expect(await a.delayAfter(a.fail)).toBe(Infinity)
  })
})

describe('a key that waits because setData overtook its loads', () => {
  async function overtake() {
    await a.send(a.request.setData(undefined, 'set'))
    await a.answer()
  }
  beforeEach(async () => {
    a.mount()
    await a.delaysOf(4, overtake)
    await overtake()
    b.mount()
  })

  test('starts afresh when it is invalidated, though a healthy key is loading', async () => {
    expect(await loadsFor(a.invalidate)).toBe(1)
    expect(await a.delaysOf(5, overtake)).toEqual([...atOnce(4), 1000])
  })

  test('gets only one early load while a suspected key is loading', async () => {
    await failAndReload(b)
    expect(await loadsFor(a.invalidate)).toBe(1)
    expect(await a.delayAfter(overtake)).toBe(1000)
  })

  test('starts afresh once that key has stopped loading', async () => {
    await failAndReload(b)
    await b.fail()
    await a.invalidate()
    expect(await a.delayAfter(overtake)).toBe(0)
  })
})

describe('a load that has invalidated its own key for the fourth time', () => {
  beforeEach(async () => {
    await failInARow(3)
    await settle(() => a.loads.at(-1).context.dispatch(a.request.invalidate()), 0)
  })

  test('must end before the wait begins, and sets no timer until then', async () => {
    await wait(5000)
    expect(jest.getTimerCount()).toBe(0)
    expect(await a.delayAfter(a.answer)).toBe(1000)
  })

  test('is followed by the wait, even if a write invalidates it meanwhile', async () => {
    await a.send(createMutation('save', () => {}, { invalidates: { typePrefix: 'a' } })())
    expect(await a.delayAfter(a.answer)).toBe(1000)
  })

  test('is followed by no other if it is cancelled', async () => {
    const { result } = a.mount()
    expect(await a.delayAfter(() => a.send(a.request.cancel()))).toBe(Infinity)
    expect(result.current.isFetching).toBe(false)
  })
})
