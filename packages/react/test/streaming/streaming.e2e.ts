import { createRequire } from 'node:module'
import { fileURLToPath } from 'node:url'
import { expect, test } from '@playwright/test'
import { buildSync } from 'esbuild'

function bundle(file, react, options) {
  return buildSync({
    entryPoints: [fileURLToPath(new URL(file, import.meta.url))],
    bundle: true,
    write: false,
    tsconfig: fileURLToPath(new URL('../../../../tsconfig.base.json', import.meta.url)),
    alias: react === 18 ? { react: 'react-18', 'react-dom': 'react-dom-18' } : {},
    ...options,
  }).outputFiles[0].text
}

const SET_UPS = [
  { react: 19, isDocument: true },
  { react: 19, isDocument: false },
  { react: 18, isDocument: true },
  { react: 18, isDocument: false },
]

for (const { react, isDocument } of SET_UPS) {
  test.describe(`React ${react} streams ${isDocument ? 'a document' : 'into a template'}`, () => {
    const module = { exports: {} }
    let script, server, problems

    test.beforeAll(() => {
      script = bundle('client.tsx', react)
      const code = bundle('server.tsx', react, { platform: 'node' })
      new Function('module', 'require', code)(module, createRequire(import.meta.url))
    })
    test.beforeEach(async ({ page }) => {
      server = await module.exports.startServer({ script, isDocument })
      problems = []
      page.on('pageerror', (error) => problems.push(error.message))
      page.on('console', (message) => {
        if (['error', 'warning'].includes(message.type())) problems.push(message.text())
      })
    })
    test.afterEach(() => server.close())

    const names = () => server.loads.map(({ name }) => name).sort()
    async function take(name) {
      const find = () => server.loads.find((load) => load.name === name && !load.isTaken)
      await expect.poll(find).toBeDefined()
      return Object.assign(find(), { isTaken: true })
    }
    const answer = async (name, text) => (await take(name)).resolve(text)
    const hydrated = (page, name) => page.locator(`#${name}[data-hydrated]`)

    async function openShell(page, text = 'first') {
      await Promise.all([
        page.goto(server.url, { waitUntil: 'commit' }),
        answer('server shell', text),
      ])
      await expect(hydrated(page, 'shell')).toHaveText(`${text}!`)
      await answer('browser plain', 'mine')
      await expect(hydrated(page, 'plain')).toHaveText('mine')
    }

    test('each key loads once, the page hydrates cleanly, and invalidation follows', async ({
      page,
    }) => {
      await openShell(page)
      await expect(page.locator('#fallback')).toBeVisible()
      await answer('server late', 'second')
      await expect(hydrated(page, 'late')).toHaveText('second!')
      await expect(hydrated(page, 'latePlain')).toHaveText('mine')
      expect(names()).toEqual(['browser plain', 'server late', 'server shell'])

      await page.getByText('Refresh').click()
      await answer('browser late', 'third')
      await expect(hydrated(page, 'late')).toHaveText('third!')
      expect(problems).toEqual([])
    })

    test('data that contains </script> stays text', async ({ page }) => {
      const text = `</head></script><script>document.title = "é"</script><!--<script>\\ $& ${'€'.repeat(3000)}`
      await openShell(page, text)
      await answer('server late', text)
      await expect(hydrated(page, 'late')).toHaveText(`${text}!`)
      expect([await page.title(), problems, names().length]).toEqual(['', [], 3])
    })

    const ENDINGS = {
      fails: async () => (await take('server late')).reject(new Error('No')),
      'is given up': () => server.pages[0].abort(),
      async 'is cut off'(page) {
        server.pages[0].cut()
        await page.clock.fastForward(30_000)
      },
    }
    for (const [ending, end] of Object.entries(ENDINGS)) {
      test(`the browser loads for itself if the server's load ${ending}`, async ({ page }) => {
        await page.clock.install()
        await openShell(page)
        await end(page)
        await answer('browser late', 'own')
        await expect(hydrated(page, 'late')).toHaveText('own!')
      })
    }

    test('what streams in after a logout is not stored', async ({ page }) => {
      await openShell(page)
      await page.getByText('Log out').click()
      await answer('server late', 'old user')
      await answer('browser late', 'new user')
      await expect(hydrated(page, 'late')).toHaveText('new user!')
    })
  })
}
