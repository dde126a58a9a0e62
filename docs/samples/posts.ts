// The imaginary blog that the guides move from other libraries.
export interface Post {
  id: string
  title: string
}

type Options = { signal?: AbortSignal }

export declare const baseUrl: string

export declare const client: {
  list(options?: Options): Promise<Post[]>
  get(id: string, options?: Options): Promise<Post>
  page(page: number, options?: Options): Promise<{ posts: Post[]; next?: number }>
  save(post: Post): Promise<Post>
  like(id: string): Promise<void>
}

export declare function showToast(message: string | undefined): void
