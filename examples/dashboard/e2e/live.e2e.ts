import { expect, type Page } from '@playwright/test'
import { createDashboard, type Dashboard } from './dashboard.ts'
import { test } from './fixtures.ts'

const expectConnection = ({ cards }: Dashboard, state: string) =>
  expect(cards.getByRole('status')).toHaveText([state, state, state])

const countSales = async ({ card }: Dashboard) =>
  Number.parseInt(
    await card('Takings')
      .getByText(/^\d+ sales?$/)
      .innerText(),
  )

/** Waits for a later sale than those on screen, and checks that all have come in turn. */
async function expectUnbrokenSales(dashboard: Dashboard) {
  await expectConnection(dashboard, 'open')
  const before = await countSales(dashboard)
  await expect.poll(() => countSales(dashboard)).toBeGreaterThan(before)
  await expect(dashboard.card('Takings')).toContainText('No gap, no repeat')
}

async function openAnotherTab(page: Page) {
  const opened = page.context().waitForEvent('page')
  await createDashboard(page).press('Open another tab')
  return createDashboard(await opened)
}

test('three cards share a connection, which resumes after a drop and after an outage', async ({
  dashboard,
}) => {
  await dashboard.open('#live')
  await expectUnbrokenSales(dashboard)
  await expect(dashboard.callsMade).toHaveText('3')
  await expect(dashboard.paths).toHaveText(['/sales?after=0 ×1'])

  await dashboard.choose('Hold')
  await dashboard.press('Drop the connection')
  await expectConnection(dashboard, 'reconnecting')
  const atDrop = await countSales(dashboard)
  await expect(dashboard.paths).toHaveText(['/sales?after=0 ×1', `/sales?after=${atDrop} ×1`])
  await dashboard.choose('Send')
  await expectUnbrokenSales(dashboard)

  await dashboard.choose('Offline')
  await expectConnection(dashboard, 'reconnecting')
  await expect(dashboard.closedEarly).toHaveText('1')
  await dashboard.choose('Online')
  await expectUnbrokenSales(dashboard)
  await expect(dashboard.serverSaw).toHaveText('3')

  await dashboard.goTo('Search')
  await expect(dashboard.closedEarly).toHaveText('2')
})

test('a second tab shares the connection, and takes over when the first closes', async ({
  dashboard,
  page,
}) => {
  await dashboard.open('#live')
  await expectConnection(dashboard, 'open')
  const second = await openAnotherTab(page)
  await expectUnbrokenSales(second)
  await expect(second.paths).toHaveText(['/sales?after=0 ×1'])

  await second.choose('Offline')
  await expectConnection(dashboard, 'reconnecting')
  await expectConnection(second, 'reconnecting')
  await page.close()
  await second.choose('Online')
  await expectUnbrokenSales(second)
  await expect(second.paths).toHaveText(['/sales?after=0 ×1', /^\/sales\?after=[1-9]\d* ×1$/])
})

test('naive cards connect once each', async ({ dashboard, page }) => {
  await page.goto('/?latency=0&naive#live')
  await expectUnbrokenSales(dashboard)
  await expect(dashboard.paths).toHaveText(['/sales?after=0 ×3'])
})

test('the API refuses to resume after something that is no sale', async ({ request }) => {
  for (const after of ['-1', '1.5', 'last'])
    expect((await request.get(`/api/sales?after=${after}`)).status()).toBe(400)
})
