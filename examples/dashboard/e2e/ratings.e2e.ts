import { expect } from '@playwright/test'
import { test as base } from './fixtures.ts'
import { createRatingList, type RatingList } from './ratingList.ts'

const test = base.extend<{ list: RatingList }>({
  // Three requests have loaded the page, and later replies are held. Emma has two stars.
  list: async ({ page, dashboard }, provide) => {
    const list = createRatingList(page)
    await dashboard.open('#ratings')
    await expect(list.favourite).toContainText('The Time Machine')
    await dashboard.choose('Hold')
    await provide(list)
  },
})

test('a double click shows at once and sends one write', async ({ dashboard, list }) => {
  await list.star('Emma', 3).dblclick()
  await list.expectStars('Emma', 3)
  await expect(list.row('Emma')).toContainText('Saving…')
  await expect(dashboard.writes('running')).toHaveText([/2 callers/])

  // The write has succeeded and the reload is held. The old rating must not come back meanwhile.
  await dashboard.press('Step')
  await expect(dashboard.flight('ratings(undefined)', 'running')).toBeVisible()
  await list.expectStars('Emma', 3)
  await expect(list.row('Emma')).not.toContainText('Saving…')

  await dashboard.choose('Send')
  await expect(dashboard.flight('favourite(undefined)', 'fulfilled')).toHaveCount(2)
  await list.expectStars('Emma', 3)
  await expect(dashboard.paths).toHaveText([
    '/authors/wells ×1',
    '/books/2 ×1',
    '/ratings ×2',
    'PUT /ratings/3?stars=3 ×1',
  ])
})

test('a write refreshes the chain that used the ratings', async ({ dashboard, list }) => {
  await list.star('Emma', 5).click()
  await list.expectStars('Emma', 5)
  await expect(list.favourite).toContainText('The Time Machine')

  await dashboard.press('Step')
  await expect(dashboard.flight('favourite(undefined)', 'running')).toBeVisible()
  // The list and the chain share the reload, as they shared the first load.
  await expect(dashboard.flight('ratings(undefined)', 'running')).toContainText('2 callers')
  await expect(dashboard.flight('ratings(undefined)', 'fulfilled')).toContainText('2 callers')

  await dashboard.choose('Send')
  await expect(list.favourite).toContainText(/Emma.*Jane Austen/)
})

test('a favourite whose reload is cancelled says that it is out of date', async ({
  dashboard,
  list,
}) => {
  await list.star('Emma', 5).click()
  await dashboard.press('Step')
  await expect(dashboard.flight('favourite(undefined)', 'running')).toBeVisible()
  await expect(list.favourite).not.toContainText('Out of date')
  await dashboard.press('Cancel all')
  await expect(list.favourite).toContainText(/The Time Machine.*Out of date/)

  await dashboard.choose('Send')
  await list.favourite.getByRole('button').click()
  await expect(list.favourite).toContainText(/Emma.*Jane Austen/)
  await expect(list.favourite).not.toContainText('Out of date')
})

test('two ratings of one book are sent in turn, and the last stays', async ({
  dashboard,
  list,
}) => {
  await list.star('Emma', 5).click()
  await list.star('Emma', 1).click()
  await expect(dashboard.writes('running')).toHaveCount(2)
  await expect(dashboard.paths.filter({ hasText: 'PUT' })).toHaveText([/stars=5/])

  await dashboard.press('Step')
  await expect(dashboard.paths.filter({ hasText: 'PUT' })).toHaveCount(2)
  await list.expectStars('Emma', 1)

  // A logout drops the store's copy, so what comes back is the server's.
  await dashboard.choose('Send')
  await expect(dashboard.writes('fulfilled')).toHaveCount(2)
  await dashboard.press('Log out')
  await dashboard.press('Log in')
  await list.expectStars('Emma', 1)
})

test('cancelling a write takes its stars back', async ({ dashboard, list }) => {
  await list.star('Emma', 5).click()
  await expect(dashboard.serverSaw).toHaveText('4')
  await dashboard.cancel(dashboard.writes('running'))

  await list.expectStars('Emma', 2)
  await expect(list.row('Emma').getByRole('alert')).toBeHidden()
  await expect(dashboard.closedEarly).toHaveText('1')
})

test('naive fetching waits for the server, and writes twice', async ({ dashboard, list }) => {
  await dashboard.choose('Naive')
  await dashboard.press('Step')
  await list.star('Emma', 5).dblclick()
  await expect(dashboard.paths.filter({ hasText: 'PUT' })).toHaveText(['PUT /ratings/3?stars=5 ×2'])
  await list.expectStars('Emma', 2)

  await dashboard.choose('Send')
  await list.expectStars('Emma', 5)
  await expect(list.favourite).toContainText('Emma')
})

test.describe('when the server fails', () => {
  test.use({ expectedConsole: /^Failed to load resource: .* status of 503/ })

  test('the failed write alone rolls back, and says why', async ({ dashboard, list }) => {
    await dashboard.choose('All')
    await list.star('Emma', 5).click()
    await dashboard.choose('None')
    await list.star('Frankenstein', 5).click()
    await list.expectStars('Emma', 5)

    await dashboard.press('Step')
    await expect(list.row('Emma').getByRole('alert')).toHaveText('Not saved: 503 from /ratings/3')
    await expect(dashboard.writes('rejected')).toHaveCount(1)
    await list.expectStars('Emma', 2)
    await list.expectStars('Frankenstein', 5)

    await dashboard.choose('Send')
    await expect(list.favourite).toContainText('Frankenstein')
    await list.expectStars('Emma', 2)
  })

  test('a saved rating outlasts a failed reload', async ({ dashboard, list }) => {
    await list.star('Emma', 5).click()
    await dashboard.choose('All')
    await dashboard.choose('Send')
    await expect(list.favourite).toContainText(/The Time Machine.*Out of date/)
    await list.expectStars('Emma', 5)

    await dashboard.choose('None')
    await list.favourite.getByRole('button').click()
    await expect(list.favourite).toContainText(/Emma.*Jane Austen/)
  })
})

base('the API refuses a rating that it cannot keep', async ({ request }) => {
  const statusOf = async (path: string) => (await request.put(`/api/ratings/${path}`)).status()

  for (const stars of ['0', '6', '2.5', 'many'])
    expect(await statusOf(`3?stars=${stars}`)).toBe(400)
  expect(await statusOf('99?stars=3')).toBe(404)
})
