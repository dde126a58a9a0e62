import { expect } from '@playwright/test'
import { test as base } from './fixtures.ts'
import { createSearchBox, type SearchBox } from './searchBox.ts'

const test = base.extend<{ box: SearchBox }>({
  // The page's clock stands still, so that no stall between two keystrokes can pass for a pause.
  box: async ({ page, dashboard }, provide) => {
    await page.addInitScript(() =>
      Object.assign(window, { realFrames: { requestAnimationFrame, cancelAnimationFrame } }),
    )
    await page.clock.install({ time: 0 })
    // Pausing leaps ahead, which in an open page would run out the timeouts of its start-up.
    await page.clock.pauseAt('2000-01-01')
    await dashboard.openHeld('#search')
    // The inspector paints in animation frames, which must go on.
    await page.evaluate(() => void Object.assign(window, Reflect.get(window, 'realFrames')))
    await provide(createSearchBox(page))
  },
})

test('four keystrokes reach the server as one search', async ({ dashboard, box }) => {
  await box.type('time')
  for (const text of ['t', 'ti', 'tim']) {
    await expect(dashboard.flight(`search("${text}")`, 'cancelled')).toBeVisible()
  }
  await box.pause()
  await dashboard.choose('Send')

  await expect(box.results).toContainText(['The Time Machine', 'Hard Times'])
  await expect(box.status).toHaveText('2 books for “time”')
  await expect(dashboard.flight('search("time")', 'fulfilled')).toBeVisible()
  await expect(dashboard.callsMade).toHaveText('4')
  await expect(dashboard.paths).toHaveText(['/search?q=time ×1'])
  await expect(dashboard.closedEarly).toHaveText('0')
})

test('typing on closes the search that the server is answering', async ({ dashboard, box }) => {
  await box.type('time')
  await box.pause()
  await expect(dashboard.serverSaw).toHaveText('1')

  await box.type('s')
  await expect(dashboard.flight('search("time")', 'cancelled')).toBeVisible()
  await expect(dashboard.closedEarly).toHaveText('1')

  await box.pause()
  await dashboard.choose('Send')
  await expect(box.status).toHaveText('1 book for “times”')
  await expect(dashboard.paths).toHaveText(['/search?q=time ×1', '/search?q=times ×1'])
})

for (const state of ['running', 'fulfilled']) {
  test(`going back to a ${state} search replaces the newer one`, async ({ dashboard, box }) => {
    await box.type('time')
    await box.pause()
    if (state === 'fulfilled') await dashboard.press('Step')
    await expect(dashboard.flight('search("time")', state)).toBeVisible()

    await box.type('s')
    await box.input.press('Backspace')
    await expect(dashboard.flight('search("times")', 'cancelled')).toBeVisible()
    await box.pause()
    await dashboard.choose('Send')
    await expect(box.status).toHaveText('2 books for “time”')
  })
}

test('emptying the box or leaving the page closes the search', async ({ dashboard, box }) => {
  await box.type('e')
  await box.pause()
  await expect(dashboard.serverSaw).toHaveText('1')
  await box.input.clear()
  await expect(dashboard.closedEarly).toHaveText('1')
  await expect(box.status).toContainText('Try')

  await box.type('w')
  await box.pause()
  await expect(dashboard.serverSaw).toHaveText('2')
  await dashboard.goTo('Authors')
  await expect(dashboard.closedEarly).toHaveText('2')
})

test('text that means something in an address is searched as typed', async ({ dashboard, box }) => {
  await box.input.fill('../50% &hold=#')
  await box.pause()
  await dashboard.choose('Send')

  await expect(box.status).toHaveText('0 books for “../50% &hold=#”')
})

test('naive searching sends every keystroke, and shows a late answer', async ({
  dashboard,
  box,
  page,
}) => {
  let sendFirst!: () => void
  const firstIsDue = new Promise<void>((resolve) => (sendFirst = resolve))
  await page.route('**/api/search?q=t&*', (route) => firstIsDue.then(() => route.continue()))
  await dashboard.choose('Naive')
  await dashboard.choose('Send')

  await box.type('time')
  await expect(dashboard.flight('"', 'fulfilled')).toHaveCount(3)
  sendFirst()

  await expect(box.status).toContainText('for “t”, which is not what the box says')
  await expect(dashboard.serverSaw).toHaveText('4')
})

test.describe('when the server fails', () => {
  test.use({ expectedConsole: /^Failed to load resource: .* status of 503/ })

  test('the box says so, and Enter tries again', async ({ dashboard, box }) => {
    await dashboard.choose('All')
    await dashboard.choose('Send')
    await box.type('emma')
    await box.pause()
    await expect(box.status).toContainText('503 from /search')

    await dashboard.choose('None')
    await box.input.press('Enter')
    await box.pause()
    await expect(box.results).toHaveText(['Emma Jane Austen, 1815'])
  })
})
