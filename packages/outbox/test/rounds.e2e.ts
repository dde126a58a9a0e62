import { expect } from '@playwright/test'
import fc from 'fast-check'
import { add, poll, stateOf, STORAGES, test } from './fixtures.js'

const ROUNDS = Number(process.env.OUTBOX_ROUNDS ?? 250)
const SEED = Number(process.env.OUTBOX_SEED ?? 1)

const anyRound = fc.record({
  fault: fc.constantFrom(
    'offline',
    'offline',
    'reload',
    'reload',
    'close',
    'drop',
    'drop',
    'leave',
  ),
  /** How many writes each tab makes, all at once. */
  counts: fc.tuple(fc.integer({ min: 1, max: 2 }), fc.integer({ min: 0, max: 2 })),
  isSwapped: fc.boolean(),
  isApplied: fc.boolean(),
})

// A trace of this many steps would take longer than they do.
test.use({ trace: 'off' })

for (const [at, storage] of STORAGES.entries()) {
  test(`over ${storage}, each accepted write of ${ROUNDS} rounds takes effect once, in order`, async ({
    context,
    server,
    openTab,
  }) => {
    test.setTimeout(ROUNDS * 2000)
    const open = (tab) => openTab({ storage, tab, impatient: '' })
    const tabs = [await open(0), await open(1)]
    const accepted = []
    const rounds = fc.sample(anyRound, { numRuns: ROUNDS, seed: SEED + at, unbiased: true })

    for (const [round, { fault, counts, isSwapped, isApplied }] of rounds.entries()) {
      const write = () =>
        Promise.all(
          tabs.map(async (tab, index) => {
            const length = counts[isSwapped ? 1 - index : index]
            const texts = Array.from({ length }, (_, place) => `${round} ${index} ${place}`)
            const answers = await tab.evaluate((all) => Promise.all(all.map(app.add)), texts)
            expect(answers).toEqual(texts.map(() => 'stored'))
            accepted.push(...texts)
          }),
        )

      if (fault === 'offline') {
        await context.setOffline(true)
        await write()
        await context.setOffline(false)
      } else if (fault === 'drop') {
        await Promise.all([server.dropReply(), write()])
      } else if (fault === 'leave') {
        // The page goes in the middle of storing a call, which may take effect or not.
        const tab = tabs[Number(isSwapped)]
        await tab.evaluate((text) => void app.add(text), `unaccepted ${round}`)
        await tab.reload()
        await write()
      } else {
        const [held] = await Promise.all([server.hold({ isApplied }), write()])
        if (fault === 'reload') await tabs[held.tab].reload()
        else tabs[held.tab] = await tabs[held.tab].close().then(() => open(held.tab))
        held.release()
      }
    }

    // The faults hold back hundreds of writes, and how long those take depends on the machine.
    await add(tabs[0], 'last')
    await expect.poll(() => server.notes, { timeout: 0 }).toContain('last')
    for (const tab of tabs)
      await poll(() => stateOf(tab)).toMatchObject({ status: 'idle', waiting: [], failed: [] })
    expect(new Set(server.notes).size).toBe(server.notes.length)
    const effects = server.notes.filter((note) => /^\d/.test(note))
    expect(effects.toSorted()).toEqual(accepted.toSorted())

    // Two tabs that write at once have no order between them, but rounds and each tab's calls do.
    const parts = effects.map((note) => note.split(' ').map(Number))
    expect(parts).toEqual(parts.toSorted(([a], [b]) => a - b))
    for (const index of [0, 1]) {
      const isOwn = (note) => note.split(' ')[1] === `${index}`
      expect(effects.filter(isOwn)).toEqual(accepted.filter(isOwn))
    }
    const repeats = server.attempts.length - server.notes.length
    expect(repeats).toBeGreaterThan(ROUNDS / 4)
    console.log(`${storage}: ${accepted.length} accepted writes, ${repeats} repeated attempts`)
  })
}
