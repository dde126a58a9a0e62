import { expect } from '@playwright/test'
import type { Author } from '../protocol.ts'
import { test } from './fixtures.ts'

const ids = ['austen', 'shelley', 'dickens', 'eliot', 'verne', 'wells']
const wholeBatch = `/authors?ids=${ids.join()} ×1`

test('six authors travel as one batch, whose callers they are', async ({ dashboard }) => {
  await dashboard.openHeld('#authors')
  await expect(dashboard.batches('running')).toHaveText([/6 callers/])
  for (const id of ids) await expect(dashboard.flight(`profile("${id}")`, 'running')).toBeVisible()
  await dashboard.choose('Send')

  await expect(dashboard.cards).toContainText([
    'Jane Austen',
    'Mary Shelley',
    'Charles Dickens',
    'George Eliot',
    'Jules Verne',
    'H. G. Wells',
  ])
  await expect(dashboard.batches('fulfilled')).toHaveCount(1)
  await expect(dashboard.callsMade).toHaveText('6')
  await expect(dashboard.paths).toHaveText([wholeBatch])
})

test('a cancelled author spares the batch, and is asked for alone later', async ({ dashboard }) => {
  await dashboard.openHeld('#authors')
  await expect(dashboard.serverSaw).toHaveText('1')
  await dashboard.card('austen').getByRole('button', { name: 'Cancel' }).click()
  await dashboard.choose('Send')
  await expect(dashboard.loadedCards).toHaveCount(5)
  await expect(dashboard.card('austen')).toContainText('Cancelled')

  await dashboard.card('austen').getByRole('button', { name: 'Try again' }).click()
  await dashboard.expectAllLoaded()
  await expect(dashboard.paths).toHaveText(['/authors?ids=austen ×1', wholeBatch])
  await expect(dashboard.closedEarly).toHaveText('0')
})

test('the last author to be cancelled closes the connection', async ({ dashboard }) => {
  await dashboard.openHeld('#authors')
  await expect(dashboard.serverSaw).toHaveText('1')
  for (const id of ids) {
    await expect(dashboard.batches('running')).toHaveCount(1)
    await dashboard.card(id).getByRole('button', { name: 'Cancel' }).click()
  }

  await expect(dashboard.batches('cancelled')).toHaveCount(1)
  await expect(dashboard.closedEarly).toHaveText('1')
})

test('cancelling the batch cancels all its authors', async ({ dashboard }) => {
  await dashboard.openHeld('#authors')
  await expect(dashboard.serverSaw).toHaveText('1')
  await dashboard.cancel(dashboard.batches('running'))

  await expect(dashboard.cancelledCards).toHaveCount(6)
  await expect(dashboard.closedEarly).toHaveText('1')
})

test('an author missing from the answer fails alone', async ({ dashboard, page }) => {
  await page.route('**/api/authors?*', async (route) => {
    const authors = (await (await route.fetch()).json()) as Author[]
    await route.fulfill({ json: authors.filter(({ id }) => id !== 'eliot') })
  })
  await dashboard.open('#authors')

  await expect(dashboard.card('eliot').getByRole('alert')).toHaveText('No author "eliot"')
  await expect(dashboard.card('verne')).toContainText('Jules Verne')
  await expect(dashboard.loadedCards).toHaveCount(5)
})

test('naive fetching sends a request per author', async ({ dashboard }) => {
  await dashboard.open('#authors')
  await dashboard.choose('Naive')

  await expect(dashboard.paths).toHaveText([...ids].sort().map((id) => `/authors/${id} ×1`))
  await dashboard.expectAllLoaded()
})
