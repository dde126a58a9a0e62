import { expect, type Page } from '@playwright/test'

export type RatingList = ReturnType<typeof createRatingList>

/** The ratings in a user's words. */
export function createRatingList(page: Page) {
  const row = (title: string) => page.getByRole('listitem', { name: title })
  const star = (title: string, stars: number) =>
    row(title).getByRole('button', { name: `${stars} of 5 stars` })

  return {
    row,
    star,
    favourite: page.getByRole('article', { name: 'favourite' }),

    async expectStars(title: string, stars: number) {
      await expect(star(title, stars)).toHaveAttribute('aria-pressed', 'true')
    },
  }
}
