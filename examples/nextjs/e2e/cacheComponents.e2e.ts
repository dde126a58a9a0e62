import { runNext } from './support/next.js'
import { expect, follow, openStreaming, press, shows, test } from './support/test.js'

test.use({ app: 'e2e/apps/cache-components' })

test('a page with a store and useRequest is prerendered', async ({ page, api, relay }) => {
  const response = await page.goto(relay.url)
  expect(response.headers()['x-nextjs-prerender']).toContain('1')
  expect(await response.text()).toContain('Page: loading')
  await shows(page, 'Page: Ada')
  expect(api.takeCalls()).toEqual(['browser /me'])
})

for (const [url, path, result, calls] of [
  ['/prefetched', '/tasks', 'Observatory: 3 to do', ['server /me', 'server /tasks']],
  ['/pending', '/report', '1 of 4 done', ['server /report']],
  ['/unprefetched', '/activity', '2 events', ['server /activity']],
]) {
  test(`${url} streams into a prerendered shell, and loads once`, async ({ page, api, relay }) => {
    const gate = api.hold(path)
    const response = await openStreaming(page, relay.url + url)
    expect(response.headers()['x-nextjs-postponed']).toBe('1')
    await shows(page, 'Static')
    gate.open()
    await shows(page, result)
    expect(await response.text()).toContain(`<h2>${result}</h2>`)
    expect(api.takeCalls()).toEqual(calls)
  })
}

test('a snapshot from "use cache" is in the prerendered page', async ({ page, relay }) => {
  const response = await page.goto(`${relay.url}/cached`)
  expect(await response.text()).toContain('<button>phase-production-build</button>')
  await shows(page, 'phase-production-build')
  await press(page, 'phase-production-build')
  await shows(page, 'browser')
})

test('Back to a page that Next.js has kept hidden shows the newest data', async ({
  page,
  api,
  relay,
}) => {
  await page.goto(`${relay.url}/prefetched`)
  await shows(page, 'Observatory: 3 to do')
  await page.getByLabel('Align the mount').click()
  await shows(page, 'Observatory: 2 to do')
  await follow(page, 'Home')
  await shows(page, 'Page: Ada')
  api.takeCalls()

  await page.goBack()
  await shows(page, 'Observatory: 2 to do')
  expect(api.takeCalls()).toEqual([])
})

test('Redux alone fails the build when it combines reducers during a render', async () => {
  test.slow()
  const build = runNext(['build', 'e2e/apps/reducer-object'])
  expect(await build.exited).toBe(1)
  expect(build.output).toContain('Math.random()')
})
