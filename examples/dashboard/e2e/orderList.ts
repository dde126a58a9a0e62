import { expect, type Page } from '@playwright/test'

export type OrderList = ReturnType<typeof createOrderList>

const NEWEST = 1080

/** The list of orders in a user's words. */
export function createOrderList(page: Page) {
  const region = page.getByRole('region', { name: 'Orders' })

  return {
    status: region.getByRole('status'),
    alert: region.getByRole('alert'),

    /** Scrolls to the very end a pixel at a time. The browser fires one event for each pixel. */
    scrollToEnd: (events: number) =>
      region.getByRole('list').evaluate(async (list, events) => {
        const end = list.scrollHeight - list.clientHeight
        for (let remaining = events - 1; remaining >= 0; remaining--) {
          list.scrollTop = end - remaining
          await new Promise((resolve) => list.addEventListener('scroll', resolve, { once: true }))
        }
      }, events),

    /** The newest orders are shown in order, with no gap and no repeat. */
    async expectNewest(count: number) {
      const numbers = Array.from({ length: count }, (_, index) => `#${NEWEST - index}`)
      await expect(region.getByRole('code')).toHaveText(numbers)
    },
  }
}
