import { allow, expect, openStreaming, press, shows, test } from './support/test.js'

test.use({ app: 'e2e/apps/cases' })

test.describe('useRequest in a late boundary hydrates cleanly', () => {
  test('when the shell has loaded its key in the browser', async ({ page, api, relay }) => {
    const gate = api.hold('/activity')
    const response = await openStreaming(page, `${relay.url}/late`)
    await shows(page, 'Shell: Ada')
    gate.open()
    await shows(page, 'Late: Ada')
    expect(await response.text()).toContain('Late: loading')
    expect(api.takeCalls()).toEqual(['browser /me', 'server /activity'])
  })

  for (const [path, where] of [
    ['/late-prefetched', 'above it'],
    ['/late-snapshot', 'inside it'],
  ]) {
    test(`when the browser has newer data than a snapshot ${where}`, async ({
      page,
      api,
      relay,
    }) => {
      const gate = api.hold('/activity')
      const response = await openStreaming(page, relay.url + path)
      await shows(page, 'Shell: Ada')
      api.accounts.get('ada').name = 'Augusta'
      await press(page, 'Shell: Ada')
      await shows(page, 'Shell: Augusta')
      api.takeCalls()

      gate.open()
      await shows(page, 'Late: Augusta')
      await shows(page, 'Shell: Augusta')
      expect(await response.text()).toContain('Late: Ada')
      expect(api.takeCalls()).toEqual([])
    })
  }
})

test.describe('useRequest with a chain that the server left running', () => {
  async function openBoard(page, api, relay) {
    const gate = api.hold('/tasks')
    await openStreaming(page, `${relay.url}/pending`)
    await shows(page, 'Loading…')
    await gate.reached
    return gate
  }

  test('joins it, and an invalidation follows it', async ({ page, api, relay }) => {
    const gate = await openBoard(page, api, relay)
    gate.open()
    await shows(page, 'Observatory: 3 to do')
    expect(api.takeCalls()).toEqual(['server /me', 'server /tasks'])

    await page.getByLabel('Align the mount').click()
    await shows(page, 'Observatory: 2 to do')
    expect(api.takeCalls()).toEqual(['browser /tasks', 'browser /toggle'])
  })

  test('loads for itself when the chain fails', async ({ page, api, relay }) => {
    const gate = await openBoard(page, api, relay)
    gate.fail()
    await shows(page, 'Observatory: 3 to do')
    expect(api.takeCalls().filter((call) => call.endsWith('/tasks'))).toEqual([
      'browser /tasks',
      'server /tasks',
    ])
  })

  for (const [how, cut] of [
    ['ends early', 'end'],
    ['loses its connection', 'destroy'],
  ]) {
    test(`loads for itself when the response ${how}`, async ({ page, api, relay, problems }) => {
      await page.clock.install()
      await openBoard(page, api, relay)
      relay.cut(cut)
      if (cut === 'destroy') await page.clock.fastForward(30_000)
      await shows(page, 'Observatory: 3 to do')
      expect(api.takeCalls()).toContain('browser /tasks')
      allow(problems, /ERR_INCOMPLETE_CHUNKED_ENCODING/)
    })
  }
})

for (const [kind, name] of [
  ['version', 'of an unknown version'],
  ['results', 'with damaged results'],
  ['text', 'that is a scrap of text'],
]) {
  test(`a snapshot ${name} is ignored with a warning`, async ({ page, api, relay, problems }) => {
    const response = await page.goto(`${relay.url}/damaged/${kind}`)
    expect(await response.text()).toContain('Page: loading')
    await shows(page, 'Page: Ada')
    expect(api.takeCalls()).toEqual(['browser /me', 'server /me'])
    expect(problems.splice(0)).toEqual([expect.stringMatching(/snapshot/)])
  })
}
