import type { Page } from '@playwright/test'

export type SearchBox = ReturnType<typeof createSearchBox>

/** The search box in a user's words, on a page whose clock is paused. */
export function createSearchBox(page: Page) {
  const form = page.getByRole('search')
  const input = form.getByRole('searchbox')

  return {
    input,
    status: form.getByRole('status'),
    results: form.getByRole('listitem'),

    /** Types with gaps that are each too short for the debounce, though together they exceed it. */
    async type(text: string) {
      // Focusing the box puts the caret at its start.
      await input.press('End')
      for (const key of text) {
        await input.press(key)
        await page.clock.fastForward(200)
      }
    },

    /** Stops typing for as long as the debounce waits. */
    pause: () => page.clock.fastForward(300),
  }
}
