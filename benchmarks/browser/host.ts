import { chromium } from '@playwright/test'
import { bundle } from '../bundle.js'
import type { Host } from '../host.js'
import type { Sample } from '../sample.js'

/** Gives each trial a page in a context of its own, in the Chromium of the browser tests. */
export async function createBrowserHost(): Promise<Host> {
  // Loading the config fails without Chromium, which the Node workloads do not need.
  const { default: config } = await import('../../playwright.config.js')
  const content = bundle(new URL('page.ts', import.meta.url), 'browser', 'production')
  const browser = await chromium.launch(config.use?.launchOptions)

  return {
    version: `Chromium ${browser.version()}`,
    async start(...trial) {
      const page = await browser.newPage()
      const failure = new Promise<Error>((resolve) => page.once('pageerror', resolve))
      await page.addScriptTag({ content })
      return {
        sample: () =>
          Promise.race([
            page.evaluate<Sample>(`sample(...${JSON.stringify(trial)})`),
            failure.then((error) => Promise.reject(error)),
          ]),
        stop: () => page.context().close(),
      }
    },
    close: () => browser.close(),
  }
}
