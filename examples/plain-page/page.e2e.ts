import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { createInterface } from 'node:readline'
import { fileURLToPath } from 'node:url'
import { expect, test } from '@playwright/test'

let server, address, paths, errors

test.beforeAll(async () => {
  const script = fileURLToPath(new URL('serve.js', import.meta.url))
  server = spawn(process.execPath, [script], { stdio: ['ignore', 'pipe', 'inherit'] })
  ;[address] = await once(createInterface(server.stdout), 'line')
})
test.afterAll(() => server.kill())

test.beforeEach(({ page }) => {
  paths = []
  errors = []
  page.on('request', (request) => paths.push(new URL(request.url()).pathname))
  page.on('pageerror', (error) => errors.push(error))
})
test.afterEach(() => expect(errors).toEqual([]))

const dataRequests = () => paths.filter((path) => path.endsWith('/sales.json'))

test('five charts are drawn from one request, by the built modules', async ({ page }) => {
  await page.goto(address)
  await expect(page.getByRole('status')).toHaveText('Calls: 5. Requests: 1.')
  await expect(page.getByRole('meter')).toHaveCount(20)
  await expect(page.getByRole('meter').first()).toHaveJSProperty('value', 42)
  expect(dataRequests()).toHaveLength(1)
  expect(paths).toContain('/dist/browser/core.js')
})

test('reloading the data makes one more request', async ({ page }) => {
  await page.goto(address)
  await expect(page.getByRole('meter')).toHaveCount(20)
  await page.getByRole('button').click()
  await expect(page.getByRole('status')).toHaveText('Calls: 10. Requests: 2.')
  expect(dataRequests()).toHaveLength(2)
})

test('every chart shows a shared failure, and one new request mends them all', async ({ page }) => {
  await page.route('**/sales.json', (route) => route.fulfill({ status: 503 }), { times: 1 })
  await page.goto(address)
  await expect(page.getByText('The server answered 503')).toHaveCount(5)
  await page.getByRole('button').click()
  await expect(page.getByRole('meter')).toHaveCount(20)
  expect(dataRequests()).toHaveLength(2)
})
