import { expect } from '@playwright/test'
import { test } from './fixtures.ts'

test('"Step" lets the chains advance by one request', async ({ dashboard }) => {
  await dashboard.openHeld('#charts')
  await expect(dashboard.serverSaw).toHaveText('2')

  await dashboard.press('Step')
  await expect(dashboard.serverSaw).toHaveText('4')
  await expect(dashboard.loadedCards).toHaveCount(0)

  await dashboard.press('Step')
  await dashboard.expectAllLoaded()
})

test('the chosen latency goes with the next request', async ({ dashboard, page }) => {
  await dashboard.open('#authors')
  await dashboard.expectAllLoaded()
  await page.getByRole('slider').fill('100')

  const request = page.waitForRequest('**/api/authors?*')
  await dashboard.press('Start over')
  expect(new URL((await request).url()).searchParams.get('latency')).toBe('100')
  await dashboard.expectAllLoaded()
})
