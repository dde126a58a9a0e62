import { once } from 'node:events'
import { createServer } from 'node:http'
import { fileURLToPath } from 'node:url'
import { test as base, expect } from '@playwright/test'
import { buildSync } from 'esbuild'

const PAGE = `<!doctype html><html lang="en"><title>App</title><link rel="icon" href="data:,">
<main><h1>App</h1><div id="root"></div><div id="place"></div></main><script src="/page.js"></script>`

export const test = base.extend({
  server: [
    // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from the pattern.
    async ({}, provide) => {
      const [{ text: script }] = buildSync({
        entryPoints: [fileURLToPath(new URL('page.tsx', import.meta.url))],
        tsconfig: fileURLToPath(new URL('../../../tsconfig.base.json', import.meta.url)),
        bundle: true,
        write: false,
      }).outputFiles
      /** The replies to /api, which wait for the test. */
      const held = []
      const http = createServer(({ url }, response) => {
        if (url.startsWith('/api'))
          return held.push(response.setHeader('Cache-Control', 'no-store'))
        response.setHeader(
          'Content-Type',
          `${url === '/' ? 'text/html' : 'text/javascript'}; charset=utf-8`,
        )
        response.end(url === '/' ? PAGE : script)
      })
      await once(http.listen(0, '127.0.0.1'), 'listening')
      await provide({ url: `http://127.0.0.1:${http.address().port}`, held })
      http.close()
      http.closeAllConnections()
    },
    { scope: 'worker' },
  ],

  /** The inspector in a user's words. Every test also fails if the page logs a problem. */
  inspector: async ({ page, server }, provide) => {
    const problems = []
    page.on('pageerror', (error) => problems.push(error.message))
    page.on(
      'console',
      (message) => /error|warning/.test(message.type()) && problems.push(message.text()),
    )
    await page.goto(server.url)
    const panel = page.getByRole('region', { name: 'Request inspector' })
    const details = panel.getByRole('group', { name: 'Details' })
    const rows = panel.getByRole('option')
    async function settle(how, key, value) {
      await page.waitForFunction((key) => app.held.has(key), key)
      await page.evaluate(
        ([how, key, value]) => {
          const load = app.held.get(key)
          app.held.delete(key)
          load[how](value)
        },
        [how, key, value],
      )
    }
    await provide({
      panel,
      details,
      rows,
      row: (name) => panel.getByRole('option', { name, exact: true }),
      fact: (label) => details.locator(`dt:text-is("${label}") + dd`),
      press: (name) => panel.getByRole('button', { name, exact: true }).click(),
      goTo: (name) => panel.getByRole('tab', { name }).click(),
      search: (text) => panel.getByRole('searchbox').fill(text),
      show: (parts, props) => page.evaluate((args) => app.show(...args), [parts, props]),
      answer: (key, value = {}) => settle('resolve', key, value),
      fail: (key, error) => settle('reject', key, error),
    })
    expect(problems).toEqual([])
  },
})
