import { expect, follow, shows, test } from './support/test.js'

test.use({ app: 'e2e/apps/cases' })

for (const [name, folder] of [
  ['the Pages Router', 'plain'],
  ['next-redux-wrapper', 'wrapper'],
]) {
  test.describe(name, () => {
    test('renders a chain that loads once, and an invalidation follows it', async ({
      page,
      api,
      relay,
    }) => {
      const response = await page.goto(`${relay.url}/${folder}/tasks`)
      expect(await response.text()).toContain('<h2>Observatory: 3 to do</h2>')
      await shows(page, 'Observatory: 3 to do')
      expect(api.takeCalls()).toEqual(['server /me', 'server /tasks'])

      await page.getByLabel('Align the mount').click()
      await shows(page, 'Observatory: 2 to do')
      expect(api.takeCalls()).toEqual(['browser /tasks', 'browser /toggle'])
    })

    test('takes a snapshot from a dispatch of hydrate too', async ({ page, api, relay }) => {
      const response = await page.goto(`${relay.url}/${folder}/tasks?by=action`)
      expect(await response.text()).toContain('<h2>Observatory: 3 to do</h2>')
      await shows(page, 'Observatory: 3 to do')
      expect(api.takeCalls()).toEqual(['server /me', 'server /tasks'])
    })

    test('merges each page into the live store, which keeps its other keys', async ({
      page,
      api,
      relay,
    }) => {
      await page.goto(`${relay.url}/${folder}/home`)
      await shows(page, '1 done')
      await follow(page, 'Tasks')
      await shows(page, 'Observatory: 3 to do')
      await follow(page, 'Home')
      await shows(page, '1 done')
      expect(api.takeCalls()).toEqual(['browser /report', 'server /me', 'server /tasks'])

      api.finishTask(2)
      await page.goBack()
      await shows(page, 'Observatory: 2 to do')
      expect(api.takeCalls()).toEqual(['server /me', 'server /tasks'])
    })
  })
}

test('next-redux-wrapper still carries the other slices', async ({ page, relay }) => {
  await page.goto(`${relay.url}/wrapper/home`)
  await shows(page, '1 done')
  await follow(page, 'Tasks')
  await shows(page, 'From another slice')
})
