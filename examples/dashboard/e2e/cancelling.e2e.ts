import { expect } from '@playwright/test'
import type { Dashboard } from './dashboard.ts'
import { test } from './fixtures.ts'
import { pages } from './pages.ts'

for (const chainPage of pages) {
  const { name, hash, sharedKey, firstCard, ...expected } = chainPage
  const firstStep = `${expected.firstStepRequests}`

  /** Leaves the page's first requests open on the server. */
  async function openAtFirstStep(dashboard: Dashboard) {
    await dashboard.openHeld(hash)
    await expect(dashboard.serverSaw).toHaveText(firstStep)
  }

  test.describe(name, () => {
    test('cancelling one card spares the flight it shares', async ({ dashboard }) => {
      await dashboard.openAtSharedStep(chainPage)

      await dashboard.card(firstCard).getByRole('button', { name: 'Cancel' }).click()
      await dashboard.choose('Send')
      await expect(dashboard.loadedCards).toHaveCount(5)
      await expect(dashboard.card(firstCard)).toContainText('Cancelled')

      await dashboard.card(firstCard).getByRole('button', { name: 'Try again' }).click()
      await dashboard.expectAllLoaded()
      await expect(dashboard.paths).toHaveText(expected.requests)
      await expect(dashboard.closedEarly).toHaveText('0')
    })

    test('cancelling a shared flight stops its three callers only', async ({ dashboard }) => {
      await dashboard.openAtSharedStep(chainPage)

      await dashboard.cancel(dashboard.flight(sharedKey, 'running'))
      await dashboard.choose('Send')
      await expect(dashboard.flight(sharedKey, 'cancelled')).toBeVisible()
      await expect(dashboard.cancelledCards).toHaveCount(3)
      await expect(dashboard.loadedCards).toHaveCount(3)
    })

    test('"Cancel all" closes every connection', async ({ dashboard }) => {
      await openAtFirstStep(dashboard)
      await dashboard.press('Cancel all')

      await expect(dashboard.cancelledCards).toHaveCount(6)
      await expect(dashboard.closedEarly).toHaveText(firstStep)
      await expect(dashboard.serverSaw).toHaveText(firstStep)
    })

    test('leaving the page cancels down the chains to the connections', async ({ dashboard }) => {
      await openAtFirstStep(dashboard)
      await dashboard.goTo(expected.otherPage)

      await expect(dashboard.closedEarly).toHaveText(firstStep)
    })

    test('logging out closes every connection and starts nothing', async ({ dashboard }) => {
      await openAtFirstStep(dashboard)
      await dashboard.press('Log out')

      await expect(dashboard.cards).toHaveCount(0)
      await expect(dashboard.closedEarly).toHaveText(firstStep)
      await expect(dashboard.callsMade).toHaveText('6')
      await expect(dashboard.serverSaw).toHaveText(firstStep)
    })

    test('nothing loaded before a logout is kept after it', async ({ dashboard }) => {
      await dashboard.open(hash)
      await dashboard.expectAllLoaded()
      await dashboard.press('Log out')
      await dashboard.press('Log in')

      await dashboard.expectAllLoaded()
      await expect(dashboard.paths).toHaveText(
        expected.requests.map((line) => line.replace('×1', '×2')),
      )
    })
  })
}
