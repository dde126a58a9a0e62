import { expect } from '@playwright/test'
import { test } from './fixtures.ts'
import { pages } from './pages.ts'

// Chromium itself logs every error status, and no page can stop it.
test.use({ expectedConsole: /^Failed to load resource: .* status of 503/ })

for (const { name, hash, firstStepRequests, requests } of pages) {
  test(`${name}: a failure reaches every card, and trying again recovers`, async ({
    dashboard,
  }) => {
    await dashboard.open(hash)
    await dashboard.choose('All')
    await dashboard.press('Start over')
    await expect(dashboard.cards.getByRole('alert')).toHaveText(Array(6).fill(/^503 from /))
    await expect(dashboard.serverSaw).toHaveText(`${firstStepRequests}`)

    await dashboard.choose('None')
    for (const card of await dashboard.cards.all()) {
      await card.getByRole('button', { name: 'Try again' }).click()
    }
    await dashboard.expectAllLoaded()
    await expect(dashboard.serverSaw).toHaveText(`${firstStepRequests + requests.length}`)
  })
}
