import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { createInterface } from 'node:readline'
import { expect, test } from '@playwright/test'

let server, origin, loads, problems

test.beforeAll(async () => {
  server = spawn(process.execPath, ['--import', 'tsx', 'main.ts'], {
    cwd: new URL('.', import.meta.url),
    stdio: ['ignore', 'pipe', 'inherit'],
  })
  const [address] = await once(createInterface(server.stdout), 'line')
  origin = new URL(address).origin
})
test.afterAll(() => server.kill())

test.beforeEach(({ page }) => {
  loads = []
  problems = []
  page.on('request', (request) => {
    if (request.resourceType() === 'fetch') loads.push(new URL(request.url()).pathname)
  })
  page.on('pageerror', (error) => problems.push(error.message))
  page.on('console', (message) => {
    // RTK's development checks warn when the machine is slow.
    if (message.text().includes('more than the warning threshold')) return
    if (['error', 'warning'].includes(message.type())) problems.push(message.text())
  })
})
test.afterEach(() => expect(problems).toEqual([]))

/** Clicks Refresh, which only a hydrated page answers, and has the server reply with `notes`. */
async function refresh(page, notes) {
  await page.route('**/api/notes?*', (route) => route.fulfill({ json: notes }))
  await page.getByRole('button', { name: 'Refresh' }).click()
  await expect(page.getByRole('listitem')).toHaveText(notes)
  await expect(page.getByRole('status')).toHaveText('Up to date')
}

/** Passes the page's HTML through `edit` on its way to the browser. */
function editPage(page, edit) {
  return page.route(
    (url) => url.pathname === '/',
    async (route) => {
      const html = await (await route.fetch()).text()
      await route.fulfill({ contentType: 'text/html', body: edit(html) })
    },
  )
}

test.describe('without JavaScript', () => {
  test.use({ javaScriptEnabled: false })

  test('the page is complete', async ({ page }) => {
    await page.goto(`${origin}/?user=ada`)
    await expect(page.getByRole('heading')).toHaveText('Ada has 2 notes')
    await expect(page.getByRole('listitem')).toHaveCount(2)
    await expect(page.getByRole('status')).toHaveText('Up to date')
  })
})

test("hydration keeps the server's elements and loads nothing again", async ({ page }) => {
  let sendScript
  const allowed = new Promise((resolve) => (sendScript = resolve))
  await page.route('**/client.js', (route) => allowed.then(() => route.continue()))
  await page.goto(`${origin}/?user=ada`, { waitUntil: 'commit' })
  const heading = await page.getByRole('heading').elementHandle()
  sendScript()
  await page.waitForLoadState()

  // Any load made on mounting would be listed before the one that the click causes.
  await refresh(page, ['New'])
  expect(loads).toEqual(['/api/notes'])
  expect(await heading.evaluate((element) => element.isConnected)).toBe(true)
})

test('a tag and a chain from the server work in the browser', async ({ page }) => {
  await page.goto(`${origin}/?user=ada`)
  await refresh(page, ['One', 'Two', 'Three'])
  await expect(page.getByRole('heading')).toHaveText('Ada has 3 notes')
  expect(loads).toEqual(['/api/notes'])
})

test('data that contains </script> stays text', async ({ page }) => {
  await page.goto(`${origin}/?user=max`)
  await expect(page.getByRole('listitem')).toHaveText([
    '</script><script>document.title = "Broken"</script>',
    '<!--<script> is text too',
  ])
  await expect(page.locator('script')).toHaveCount(2)
  await refresh(page, ['New'])
  await expect(page).toHaveTitle('Notes')
  expect(loads).toEqual(['/api/notes'])
})

test('state of an unknown version is ignored, and the browser loads for itself', async ({
  page,
}) => {
  await editPage(page, (html) => html.replace('"version":1', '"version":2'))
  await page.goto(`${origin}/?user=ada`)
  await expect.poll(() => [...loads].sort()).toEqual(['/api/me', '/api/notes'])
  await expect(page.getByRole('heading')).toHaveText('Ada has 2 notes')
  // This also shows that the other tests would notice a mismatch.
  expect(problems.splice(0)).toEqual([
    expect.stringContaining('not of version 1'),
    expect.stringContaining('Hydration failed'),
  ])
})
