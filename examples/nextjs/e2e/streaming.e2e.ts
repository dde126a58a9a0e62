import { allow, expect, follow, openStreaming, press, shows, test } from './support/test.js'

// React reports a boundary that the server could not finish.
const UNFINISHED = /React error #419/

const REPORT = {
  name: 'a load that a Server Component left running',
  path: '/report',
  fallback: 'Adding up…',
  result: '1 of 4 done',
  // The Server Component's, and then that of the hook while it is rendered to HTML.
  serverAttempts: 2,
}
const ACTIVITY = {
  name: 'a load that nobody prefetched',
  path: '/activity',
  fallback: 'Looking back…',
  result: '2 events',
  serverAttempts: 1,
}

for (const { name, path, fallback, result, serverAttempts } of [REPORT, ACTIVITY]) {
  test.describe(name, () => {
    const loads = (api) => api.takeCalls().filter((call) => call.endsWith(path))

    async function openShell(page, url) {
      const response = await openStreaming(page, url)
      await shows(page, 'Ada')
      await expect(page.getByText(fallback)).toBeVisible()
      return response
    }

    test('streams into a page that is already live, and loads once', async ({ page, api }) => {
      const gate = api.hold(path)
      const response = await openShell(page, path)
      gate.open()
      await shows(page, result)
      expect(await response.text()).toContain(`<h2>${result}</h2>`)
      expect(loads(api)).toEqual([`server ${path}`])
    })

    test('loads once when the scripts come after the whole page', async ({ page, api }) => {
      let sendScripts
      const scripts = new Promise((resolve) => (sendScripts = resolve))
      await page.route('**/*.js', (route) => scripts.then(() => route.continue()))
      await openStreaming(page, path)
      await expect(page.getByText(result)).toBeVisible()
      sendScripts()
      await shows(page, result)
      expect(loads(api)).toEqual([`server ${path}`])
    })

    test('keeps its tags, so a write in the browser outdates it', async ({ page, api }) => {
      await page.goto(path)
      await shows(page, result)
      await follow(page, 'Tasks')
      await page.getByLabel('Align the mount').click()
      await shows(page, 'Observatory: 2 to do')
      await page.goBack()
      await shows(page, path === '/report' ? '2 of 4 done' : '3 events')
      expect(loads(api)).toEqual([`browser ${path}`, `server ${path}`])
    })

    test('is loaded by the browser when it fails on the server', async ({
      page,
      api,
      problems,
    }) => {
      const gates = Array.from({ length: serverAttempts }, () => api.hold(path))
      await openShell(page, path)
      for (const gate of gates) gate.fail()
      await shows(page, result)
      expect(loads(api)).toEqual([`browser ${path}`, ...gates.map(() => `server ${path}`)])
      allow(problems, UNFINISHED)
    })

    test('reaches the error boundary when it fails everywhere, and can be tried again', async ({
      page,
      api,
      problems,
    }) => {
      const gates = Array.from({ length: 10 }, () => api.hold(path))
      for (const gate of gates) gate.fail()
      await page.goto(path)
      await shows(page, `The API answered ${path} with 500.`)
      expect(loads(api).filter((call) => call.startsWith('browser'))).toHaveLength(1)

      api.reset()
      await press(page, 'Try again')
      await shows(page, result)
      allow(problems, UNFINISHED)
      allow(problems, /500/)
    })

    for (const [how, cut] of [
      ['ends early', 'end'],
      ['loses its connection', 'destroy'],
    ]) {
      test(`is loaded by the browser when the response ${how}`, async ({
        page,
        api,
        relay,
        problems,
      }) => {
        api.hold(path)
        await page.clock.install()
        await openShell(page, relay.url + path)
        relay.cut(cut)
        // Chromium does not tell a page that its connection broke, so the library's patience must end.
        if (cut === 'destroy') await page.clock.fastForward(30_000)
        await shows(page, result)
        expect(loads(api)).toEqual([`browser ${path}`, `server ${path}`])
        allow(problems, UNFINISHED)
        allow(problems, /ERR_INCOMPLETE_CHUNKED_ENCODING/)
      })
    }
  })
}

test('a streamed load that fails once is tried again for the HTML', async ({ page, api }) => {
  api.hold('/report').fail()
  const response = await page.goto('/report')
  await shows(page, REPORT.result)
  expect(await response.text()).toContain(`<h2>${REPORT.result}</h2>`)
  expect(api.takeCalls()).toEqual(['server /me', 'server /report', 'server /report'])
})

test.describe('after a click on a link', () => {
  async function navigateToReport(page, api, origin = '') {
    await page.goto(`${origin}/`)
    await shows(page, 'Observatory: 3 to do')
    api.takeCalls()
    const gate = api.hold('/report')
    await follow(page, 'Report')
    await shows(page, REPORT.fallback)
    return gate
  }

  test('the browser joins the load that the server is running', async ({ page, api }) => {
    const gate = await navigateToReport(page, api)
    gate.open()
    await shows(page, REPORT.result)
    expect(api.takeCalls()).toEqual(['server /report'])
  })

  test('the browser loads for itself when that load fails', async ({ page, api }) => {
    const gate = await navigateToReport(page, api)
    gate.fail()
    await shows(page, REPORT.result)
    expect(api.takeCalls()).toEqual(['browser /report', 'server /report'])
  })

  for (const [how, cut] of [
    ['ends early', 'end'],
    ['loses its connection', 'destroy'],
  ]) {
    test(`the browser loads for itself when the response ${how}`, async ({
      page,
      api,
      relay,
      problems,
    }) => {
      await navigateToReport(page, api, relay.url)
      relay.cut(cut)
      await shows(page, REPORT.result)
      expect(api.takeCalls()).toEqual(['browser /report', 'server /report'])
      allow(problems, /ERR_INCOMPLETE_CHUNKED_ENCODING/)
    })
  }

  test('a load that nobody prefetched runs in the browser alone', async ({ page, api }) => {
    await page.goto('/')
    await shows(page, 'Observatory: 3 to do')
    api.takeCalls()
    await follow(page, 'Activity')
    await shows(page, ACTIVITY.result)
    expect(api.takeCalls()).toEqual(['browser /activity'])
  })
})

test('router.refresh() streams newer data over what is shown', async ({ page, api }) => {
  await page.goto('/report')
  await shows(page, '1 of 4 done')
  api.takeCalls()

  api.finishTask(2)
  const gate = api.hold('/report')
  await press(page, 'Refresh')
  await gate.reached
  await shows(page, '1 of 4 done')
  gate.open()
  await shows(page, '2 of 4 done')
  expect(api.takeCalls()).toEqual(['server /me', 'server /report'])
})

for (const [url, path] of [
  ['/', '/tasks'],
  ['/activity', '/activity'],
]) {
  test(`markup in the data of ${url} stays text`, async ({ page, api }) => {
    const text = '</script><script>window.ran = true</script><!-- <script> \u2028 & $& "\\'
    const ada = api.accounts.get('ada')
    ada.tasks[0].title = ada.activity[0] = text

    await page.goto(url)
    await shows(page, text)
    expect(await page.evaluate(() => window.ran)).toBeUndefined()
    expect(api.takeCalls()).toEqual([`server ${path}`, 'server /me'].sort())
  })
}
