import { expect, type Page } from '@playwright/test'

export type Dashboard = ReturnType<typeof createDashboard>

/** The page in a user's words. */
export function createDashboard(page: Page) {
  const cards = page.getByRole('article')
  const score = (name: string) => page.getByRole('status', { name })
  const press = (name: string) => page.getByRole('button', { name, exact: true }).click()

  return {
    cards,
    press,
    loadedCards: cards.filter({ hasNot: page.getByRole('button') }),
    cancelledCards: cards.filter({ hasText: 'Cancelled' }),
    callsMade: score('calls made'),
    serverSaw: score('requests the server saw'),
    closedEarly: score('closed early'),
    paths: page.getByRole('list', { name: 'Requests by path' }).getByRole('listitem'),
    card: (name: string) => page.getByRole('article', { name }),
    flight: (key: string, status: string) =>
      page.getByRole('listitem', { name: `${key}, ${status}` }),
    open: (hash: string) => page.goto(`/${hash}`),
    goTo: (name: string) => page.getByRole('link', { name, exact: true }).click(),
    choose: (name: string) => page.getByRole('radio', { name }).check(),
    setLatency: (latency: number) => page.getByRole('slider').fill(`${latency}`),

    /** Keeps matching requests in the browser until released, so that no click races an answer. */
    async hold(path: string) {
      let release!: () => void
      const released = new Promise<void>((resolve) => (release = resolve))
      await page.route(`**/api${path}/*`, async (route) => {
        await released
        await route.continue()
      })
      return release
    },

    async expectAllLoaded() {
      await expect(this.loadedCards).toHaveCount(6)
    },
  }
}
