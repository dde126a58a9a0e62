import { expect, follow, press, shows, test } from './support/test.js'

for (const [url, path, ada, max] of [
  ['/', '/tasks', 'Observatory: 3 to do', 'Bakery: 2 to do'],
  ['/report', '/report', '1 of 4 done', '1 of 3 done'],
  ['/activity', '/activity', 'Ada added 4 tasks', 'Max added 3 tasks'],
]) {
  test(`two users who load ${url} at once get their own data`, async ({ request, api }) => {
    const htmlFor = async (user) =>
      (await request.get(url, { headers: { cookie: `user=${user}` } })).text()

    const gate = api.hold(path)
    const adaIsLoading = htmlFor('ada')
    await gate.reached
    const maxHtml = await htmlFor('max')
    gate.open()
    const adaHtml = await adaIsLoading

    expect(adaHtml).toContain(ada)
    expect(adaHtml).not.toMatch(/\bMax\b|Bakery/)
    expect(maxHtml).toContain(max)
    expect(maxHtml).not.toMatch(/\bAda\b|Observatory/)
    expect(api.takeCalls().filter((call) => call.endsWith(path))).toHaveLength(2)
  })
}

test('after a change of user, Back shows nothing of the first', async ({ page }) => {
  await page.goto('/')
  await shows(page, 'Observatory: 3 to do')
  await follow(page, 'Activity')
  await shows(page, 'Ada added 4 tasks')

  await press(page, 'Switch user')
  await shows(page, 'Max added 3 tasks')
  await page.goBack()
  await shows(page, 'Bakery: 2 to do')
  await shows(page, 'Max')
})
