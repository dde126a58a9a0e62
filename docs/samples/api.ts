// The imaginary backend of the docs' code samples.
export interface A {
  owner: string
}
export interface B {
  title: string
}
export interface User {
  id: string
  name: string
}

type Options = { signal?: AbortSignal }

export interface Api {
  fetchA(id: string, options: Options): Promise<A>
  fetchB(query: { owner: string; id: string }, options: Options): Promise<B>
  search(text: string, options: Options): Promise<User[]>
  fetchUsers(ids: string[], options: Options): Promise<(User | Error)[]>
  saveUser(user: User): Promise<User>
  fetchFeed(
    topic: string,
    offset: number,
    options: Options,
  ): Promise<{ posts: string[]; nextOffset?: number }>
  fetchUser(id: string, options?: Options): Promise<User>
}

export declare const api: Api
