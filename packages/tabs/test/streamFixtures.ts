import { test as base, expect } from '@playwright/test'
import { buildSync } from 'esbuild'
import { fileURLToPath } from 'node:url'
import { startStreamServer } from '../../redux/test/streamServer.js'

let script
const bundle = () =>
  (script ??= buildSync({
    entryPoints: [fileURLToPath(new URL('streamTab.tsx', import.meta.url))],
    bundle: true,
    jsx: 'automatic',
    write: false,
  }).outputFiles[0].text)

function servePage({ url }, response) {
  if (url === '/tab.js') return response.setHeader('Content-Type', 'text/javascript').end(bundle())
  const html = url === '/' ? '<body><script src="/tab.js"></script>' : 'Elsewhere'
  return response.setHeader('Content-Type', 'text/html').end(html)
}

/** Every test also fails if a connection, lock or channel outlasts its readers, or an error goes uncaught. */
export const test = base.extend({
  /** It has a log of the lines 0, 1, 2 and so on, which it sends from wherever a connection asks. */
  // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from the pattern.
  server: async ({}, provide) => {
    const server = await startStreamServer(servePage)
    const log = []
    const open = () => server.connections.filter(({ isOpen }) => isOpen)
    server.events.on('connection', ({ query, send }) => log.slice(query.from).forEach(send))
    await provide({
      ...server,
      log,
      open,
      /** Where each connection so far has asked to begin. */
      starts: () => server.connections.map(({ query }) => Number(query.from)),
      publish(count) {
        const connections = open()
        for (let left = count; left; left--) {
          const line = log.push(log.length) - 1
          for (const { send } of connections) send(line)
        }
      },
    })
    server.close()
  },

  openTab: async ({ context, server }, provide) => {
    const uncaught = []
    context.on('weberror', (problem) => uncaught.push(problem.error()))
    await provide(async (options) => {
      const tab = await context.newPage()
      await tab.goto(`http://${server.host}/`)
      await tab.evaluate((each) => lines.declare(each), options)
      return tab
    })

    const tabs = context.pages().filter((tab) => tab.url().endsWith('/'))
    for (const tab of tabs) await show(tab, 0)
    const leftIn = (tab) =>
      tab.evaluate(async () => ({
        ...(await navigator.locks.query()),
        channels: lines.openChannels.size,
      }))
    for (const tab of tabs)
      await expect.poll(() => leftIn(tab)).toEqual({ held: [], pending: [], channels: 0 })
    await expect.poll(server.open).toEqual([])
    expect(uncaught).toEqual([])
  },
})

export const show = (tab, readers, others) =>
  tab.evaluate((counts) => lines.show(...counts), [readers, others])

export async function expectShown(tabs, connection, data) {
  const text = `${connection} ${JSON.stringify(data) ?? 'without data'}`
  for (const tab of tabs) await expect(tab.locator('p').last()).toHaveText(text)
}
