import { expect } from '@playwright/test'
import { test } from './fixtures.ts'
import { pages } from './pages.ts'

for (const chainPage of pages) {
  const { name, hash, requests, ...expected } = chainPage

  test.describe(name, () => {
    test('twelve calls reach the server as one request per resource', async ({ dashboard }) => {
      await dashboard.openAtSharedStep(chainPage)
      await expect(dashboard.callsMade).toHaveText(`${expected.callsUpToSharedStep}`)
      await dashboard.choose('Send')

      await dashboard.expectAllLoaded()
      await expect(dashboard.card(expected.firstCard)).toContainText(expected.firstCardText)
      await expect(dashboard.paths).toHaveText(requests)
      await expect(dashboard.callsMade).toHaveText('12')
      await expect(dashboard.serverSaw).toHaveText(`${requests.length}`)
    })

    test('naive fetching sends all twelve', async ({ dashboard }) => {
      await dashboard.open(hash)
      await dashboard.choose('Naive')

      await dashboard.expectAllLoaded()
      await expect(dashboard.paths).toHaveText(expected.naiveRequests)
      await expect(dashboard.callsMade).toHaveText('12')
      await expect(dashboard.serverSaw).toHaveText('12')
    })

    test('coming back to the page asks the server for nothing', async ({ dashboard }) => {
      await dashboard.open(hash)
      await dashboard.expectAllLoaded()
      await dashboard.goTo(expected.otherPage)
      await expect(dashboard.card(expected.firstCard)).toBeHidden()
      await dashboard.expectAllLoaded()

      // From here on no request can finish, so whatever appears was kept.
      await dashboard.choose('Hold')
      await dashboard.goTo(name)
      await expect(dashboard.card(expected.firstCard)).toContainText(expected.firstCardText)
      await dashboard.expectAllLoaded()
      await expect(dashboard.serverSaw).toHaveText('12')
    })
  })
}

test('the duplicate finder lists what the naive charts repeat, and is gone when they share', async ({
  dashboard,
  page,
}) => {
  await page.goto('/?latency=0&hold&naive')
  await expect(dashboard.serverSaw).toHaveText('6')
  await dashboard.choose('Send')
  const table = page.getByRole('table', { name: 'createDuplicateFinder' })
  await expect(table.getByRole('row', { name: '/api/schemas/sales' })).toHaveText(
    /\/api\/schemas\/sales32$/,
  )
  await dashboard.choose('Shared')
  await expect(table).toBeHidden()
})
