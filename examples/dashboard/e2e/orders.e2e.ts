import { expect } from '@playwright/test'
import { test as base } from './fixtures.ts'
import { createOrderList, type OrderList } from './orderList.ts'

const test = base.extend<{ list: OrderList }>({
  // The first page has arrived, and later replies are held.
  list: async ({ page, dashboard }, provide) => {
    const list = createOrderList(page)
    await dashboard.open('#orders')
    await list.expectNewest(20)
    await dashboard.choose('Hold')
    await provide(list)
  },
})

const onceEach = (...pages: number[]) => pages.map((page) => `/orders?page=${page} ×1`)

test('a storm of scroll events makes one request per page', async ({ dashboard, list }) => {
  for (const page of [2, 3, 4]) {
    await list.scrollToEnd(15)
    await expect(dashboard.flight('orders(undefined)', 'running')).toContainText('15 callers')
    await dashboard.press('Step')
    await list.expectNewest(page * 20)
  }
  await expect(list.status).toHaveText('All 80 orders')

  await list.scrollToEnd(15)
  await expect(dashboard.callsMade).toHaveText('46')
  await expect(dashboard.paths).toHaveText(onceEach(1, 2, 3, 4))
})

test('a cancelled page is asked for again by the next scroll', async ({ dashboard, list }) => {
  await list.scrollToEnd(5)
  await expect(dashboard.serverSaw).toHaveText('2')
  await dashboard.cancel(dashboard.flight('orders(undefined)', 'running'))
  await expect(dashboard.closedEarly).toHaveText('1')
  await list.expectNewest(20)

  await list.scrollToEnd(5)
  await dashboard.choose('Send')
  await list.expectNewest(40)
  await expect(dashboard.paths).toHaveText([...onceEach(1), '/orders?page=2 ×2'])
})

test('coming back shows the pages that were loaded', async ({ dashboard, list }) => {
  await dashboard.press('Load more')
  await dashboard.press('Step')
  await list.expectNewest(40)

  await dashboard.goTo('Search')
  await expect(list.status).toBeHidden()
  await dashboard.goTo('Orders')
  await list.expectNewest(40)
  await expect(dashboard.paths).toHaveText(onceEach(1, 2))
})

test('naive fetching sends a request per scroll event', async ({ dashboard, list }) => {
  await dashboard.choose('Naive')
  await dashboard.press('Step')
  await list.expectNewest(20)

  await list.scrollToEnd(5)
  await dashboard.choose('Send')
  await expect(dashboard.paths).toHaveText([...onceEach(1), '/orders?page=2 ×5'])
  await expect(dashboard.flight('page 2', 'fulfilled')).toHaveCount(5)
  await list.expectNewest(40)
})

test.describe('when the server fails', () => {
  test.use({ expectedConsole: /^Failed to load resource: .* status of 503/ })

  test('the list stays, and trying again leaves no gap', async ({ dashboard, list }) => {
    await dashboard.choose('All')
    await list.scrollToEnd(5)
    await dashboard.choose('Send')
    await expect(list.alert).toHaveText('503 from /orders')
    await list.scrollToEnd(5)
    await list.expectNewest(20)

    await dashboard.choose('None')
    await dashboard.press('Try again')
    await list.expectNewest(40)
    await expect(list.alert).toBeHidden()
    await expect(dashboard.paths).toHaveText([...onceEach(1), '/orders?page=2 ×2'])
  })
})
