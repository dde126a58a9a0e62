export interface Post {
  id: number
  title: string
}

export interface Page {
  posts: Post[]
  /** The cursor of the older posts, if there are any. */
  next: number | null
}

export type Api = ReturnType<typeof createApi>

export function createApi(origin: string) {
  return {
    async fetchPosts(before: number | null, signal: AbortSignal): Promise<Page> {
      const query = before === null ? '' : `?before=${before}`
      const response = await fetch(`${origin}/posts${query}`, { signal })
      if (!response.ok) {
        throw Object.assign(new Error(`The server answered ${response.status}.`), { response })
      }
      return (await response.json()) as Page
    },
  }
}
