import { forbidLogs } from '../../redux/test/stores.js'
import { httpError, tick, watch } from './app.js'
import { withBrowser } from './browser.js'
import { isStale, stepsOf } from './helpers.js'

const browser = withBrowser()
const { open } = browser
forbidLogs()

describe('a tab that has not read a write yet', () => {
  test('still dispatches its actions when it is answered', async () => {
    const [sender, slow] = [await open(), await open()]
    slow.tab.isDeaf = true
    const held = browser.backend.hold()
    sender.add('a')
    await tick()
    slow.tab.isDeaf = false
    held.reply()
    await tick()
    expect(stepsOf(slow)).toEqual(['pending', 'fulfilled'])
  })

  test('dispatches nothing when it is discarded', async () => {
    const [page, slow] = [await open({ isOnline: false }), await open({ isOnline: false })]
    slow.tab.isDeaf = true
    const call = page.add('a')
    await tick()
    slow.tab.isDeaf = false
    page.dispatch(page.outbox.discard(page.outbox.idOf(call)))
    await tick()
    expect([stepsOf(slow), slow.waiting()]).toEqual([[], []])
  })
})

describe('when messages are late', () => {
  /** The page calls, and finds its write gone when it next reads the queue. */
  async function missOutcome(upset, error) {
    await open()
    const page = await open()
    await page.load()
    let end
    browser.backend.script.push(
      (apply) =>
        new Promise((resolve, reject) => (end = () => (error ? reject(error) : resolve(apply())))),
    )
    const call = watch(page.add('a'))
    await tick()
    Object.assign(page.tab, upset)
    end()
    await tick()
    page.dispatch(page.outbox.discard('no such write'))
    return { page, call }
  }

  test('a caller waits for the outcome of a write that has left the queue', async () => {
    const { page, call } = await missOutcome({ messageDelay: 4900 })
    await tick(4899)
    expect([call, page.waiting(), page.shown()]).toEqual([{}, [], ['a']])
    await tick(1000)
    expect([call.value.id, stepsOf(page)]).toEqual([1, ['pending', 'fulfilled']])
  })

  test('a write is lost after five seconds, and its outcome is then ignored', async () => {
    const { page, call } = await missOutcome({ messageDelay: 6000 })
    await tick(6000)
    expect([call.error.code, stepsOf(page)]).toEqual(['lost', ['pending', 'rejected']])
  })

  test('a refusal is learnt from the storage', async () => {
    const { page, call } = await missOutcome({ isDeaf: true }, httpError(422))
    await tick(5000)
    expect(call.error).toMatchObject({ message: 'HTTP 422', status: 422 })
    expect([page.shown(), isStale(page, page.getTodos)]).toEqual([[], false])
  })

  test('a write that was set aside and retried meanwhile still reaches its end', async () => {
    const [sender, page] = [await open(), await open()]
    const held = browser.backend.hold()
    browser.backend.fail(httpError(422))
    const retried = browser.backend.hold()
    sender.add('first')
    const call = sender.add('a')
    await tick()
    page.tab.isDeaf = true
    held.reply()
    await tick()
    sender.dispatch(sender.outbox.retry(sender.outbox.idOf(call)))
    await tick()
    page.tab.isDeaf = false
    page.dispatch(page.outbox.discard('no such write'))
    await tick()
    expect(stepsOf(page)).toEqual(['pending', 'pending', 'pending'])
    retried.reply()
    await tick()
    expect([stepsOf(page).at(-1), page.waiting()]).toEqual(['fulfilled', []])
  })
})
