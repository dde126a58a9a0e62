import { expect, follow, press, shows, test } from './support/test.js'

test('a prefetched chain is in the HTML, and each of its steps loads once', async ({
  page,
  api,
}) => {
  const response = await page.goto('/')
  expect(await response.text()).toContain('<h2>Observatory: 3 to do</h2>')
  await shows(page, 'Observatory: 3 to do')
  expect(api.takeCalls()).toEqual(['server /me', 'server /tasks'])
})

test('an invalidation follows a chain that ran on the server', async ({ page, api }) => {
  await page.goto('/')
  await shows(page, 'Observatory: 3 to do')
  api.takeCalls()

  await page.getByLabel('Align the mount').click()
  await shows(page, 'Observatory: 2 to do')
  expect(api.takeCalls()).toEqual(['browser /tasks', 'browser /toggle'])
})

test('a chain that the second page prefetches reaches the live store', async ({ page, api }) => {
  await page.goto('/activity')
  await shows(page, '2 events')
  api.takeCalls()

  await follow(page, 'Tasks')
  await shows(page, 'Observatory: 3 to do')
  expect(api.takeCalls()).toEqual(['server /me', 'server /tasks'])

  await page.getByLabel('Align the mount').click()
  await shows(page, 'Observatory: 2 to do')
  expect(api.takeCalls()).toEqual(['browser /tasks', 'browser /toggle'])
})

test('a link back to a page shows what the server has loaded since', async ({ page, api }) => {
  await page.goto('/')
  await shows(page, 'Observatory: 3 to do')
  await follow(page, 'Activity')
  await shows(page, '2 events')
  api.takeCalls()

  api.finishTask(2)
  await follow(page, 'Tasks')
  await shows(page, 'Observatory: 2 to do')
  expect(api.takeCalls()).toEqual(['server /me', 'server /tasks'])
})

test('Back shows what the browser loaded, not the snapshot that Next.js kept', async ({
  page,
  api,
}) => {
  await page.goto('/')
  await shows(page, 'Observatory: 3 to do')
  await page.getByLabel('Align the mount').click()
  await shows(page, 'Observatory: 2 to do')
  await follow(page, 'Activity')
  await shows(page, '3 events')
  api.takeCalls()

  await page.evaluate(() => {
    new MutationObserver(() => {
      window.sawOldData ||= document.body.innerText.includes('3 to do')
    }).observe(document.body, { subtree: true, childList: true, characterData: true })
  })
  await page.goBack()
  await shows(page, 'Observatory: 2 to do')
  expect(await page.evaluate(() => window.sawOldData)).toBe(false)
  expect(api.takeCalls()).toEqual([])
})

test('Back does not make an invalidated result fresh again', async ({ page, api }) => {
  await page.goto('/report')
  await shows(page, '1 of 4 done')
  await follow(page, 'Tasks')
  await page.getByLabel('Align the mount').click()
  await shows(page, 'Observatory: 2 to do')
  api.takeCalls()

  await page.goBack()
  await shows(page, '2 of 4 done')
  expect(api.takeCalls()).toEqual(['browser /report'])
})

test('router.refresh() replaces what the browser loaded', async ({ page, api }) => {
  await page.goto('/')
  await shows(page, 'Observatory: 3 to do')
  await page.getByLabel('Align the mount').click()
  await shows(page, 'Observatory: 2 to do')
  api.takeCalls()

  api.finishTask(3)
  await press(page, 'Refresh')
  await shows(page, 'Observatory: 1 to do')
  expect(api.takeCalls()).toEqual(['server /me', 'server /tasks'])
})

for (const [name, hours] of [
  ['ahead', 1],
  ['behind', -1],
]) {
  test(`the newest data shows when the browser's clock is an hour ${name}`, async ({
    page,
    api,
  }) => {
    await page.clock.setSystemTime(Date.now() + hours * 3_600_000)
    await page.goto('/')
    await shows(page, 'Observatory: 3 to do')
    await page.getByLabel('Align the mount').click()
    await shows(page, 'Observatory: 2 to do')

    await follow(page, 'Activity')
    await shows(page, '3 events')
    await page.goBack()
    await shows(page, 'Observatory: 2 to do')

    api.finishTask(3)
    await press(page, 'Refresh')
    await shows(page, 'Observatory: 1 to do')
  })
}

test('a slow refresh does not undo a write that overtook it', async ({ page, api }) => {
  await page.goto('/')
  await shows(page, 'Observatory: 3 to do')
  const gate = api.hold('/tasks')
  api.accounts.get('ada').name = 'Ada, refreshed'
  await press(page, 'Refresh')
  await gate.reached

  await page.getByLabel('Align the mount').click()
  await shows(page, 'Observatory: 2 to do')
  gate.open()
  await shows(page, 'Ada, refreshed')
  await shows(page, 'Observatory: 2 to do')
})
