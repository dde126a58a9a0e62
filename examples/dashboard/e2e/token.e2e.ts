import { expect, type Page } from '@playwright/test'
import { createDashboard } from './dashboard.ts'
import { test } from './fixtures.ts'

/** Opens two more tabs from the first, as a user would, and refreshes in all three. */
async function refreshInThreeTabs(first: Page) {
  const pages = [first]
  while (pages.length < 3) {
    const opened = first.context().waitForEvent('page')
    await createDashboard(first).press('Open another tab')
    pages.push(await opened)
  }
  const tabs = pages.map((page) => ({ page, ...createDashboard(page) }))
  for (const tab of tabs) await expect(tab.card('token')).toContainText('Not refreshed yet')

  await createDashboard(first).press('Refresh in every tab')
  for (const tab of tabs) await expect(tab.card('token')).toContainText('Refreshing…')
  return tabs
}

type Tab = Awaited<ReturnType<typeof refreshInThreeTabs>>[number]

// The tabs also wait in line to send the outbox's writes, under a lock of another name.
const countWaiters = (page: Page) =>
  page.evaluate(async () => {
    const { pending } = await navigator.locks.query()
    return pending?.filter(({ name }) => name?.includes('token(')).length
  })

async function sendReplies(tabs: Tab[]) {
  for (const tab of tabs) await tab.choose('Send')
  for (const tab of tabs) await expect(tab.card('token')).toHaveAttribute('aria-busy', 'false')
  return Promise.all(
    tabs.map((tab) =>
      tab
        .card('token')
        .getByText(/^(Fetched|401)/)
        .innerText(),
    ),
  )
}

test('three tabs spend the token once, and all get the next', async ({ dashboard, page }) => {
  await dashboard.openHeld('#tabs')
  const tabs = await refreshInThreeTabs(page)
  await expect.poll(() => countWaiters(page)).toBe(2)

  expect((await sendReplies(tabs)).sort()).toEqual([
    'Fetched by another tab',
    'Fetched by another tab',
    'Fetched by this tab',
  ])
  for (const tab of tabs) {
    await expect(tab.card('token')).toContainText('Token 2')
    await expect(tab.flight('token(undefined)', 'fulfilled')).toBeVisible()
    await expect(tab.paths).toHaveText(['POST /token?spend=1 ×1'])
  }
})

test('logging out in the leading tab closes its request, and another takes over', async ({
  dashboard,
  page,
  context,
}) => {
  await dashboard.openHeld('#tabs')
  const requested = context.waitForEvent('request', (request) => request.method() === 'POST')
  const tabs = await refreshInThreeTabs(page)
  const leadingPage = (await requested).frame().page()
  const leader = createDashboard(leadingPage)
  const waiters = tabs.filter((tab) => tab.page !== leadingPage)
  await expect.poll(() => countWaiters(page)).toBe(2)
  await expect(dashboard.serverSaw).toHaveText('1')

  await leader.press('Log out')
  await expect(leader.flight('token(undefined)', 'cancelled')).toBeVisible()
  await expect(dashboard.closedEarly).toHaveText('1')

  expect((await sendReplies(waiters)).sort()).toEqual([
    'Fetched by another tab',
    'Fetched by this tab',
  ])
  await expect(dashboard.paths).toHaveText(['POST /token?spend=1 ×2'])
  await leader.press('Log in')
  await expect(leader.card('token')).toContainText('Not refreshed yet')
})

test.describe('naive', () => {
  // Chromium itself logs every error status, and no page can stop it.
  test.use({ expectedConsole: /^Failed to load resource: .* status of 401/ })

  test('every tab spends the same token, and all but one are refused', async ({
    dashboard,
    page,
  }) => {
    await dashboard.openHeld('#tabs')
    await dashboard.choose('Naive')
    const tabs = await refreshInThreeTabs(page)
    await expect(dashboard.paths).toHaveText(['POST /token?spend=1 ×3'])

    expect((await sendReplies(tabs)).sort()).toEqual([
      '401 from /token',
      '401 from /token',
      'Fetched by this tab',
    ])
  })
})
