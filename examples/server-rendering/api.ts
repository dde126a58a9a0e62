export interface User {
  name: string
}

/** The backend as one user sees it. The server reads its own data; the browser asks over HTTP. */
export interface Api {
  fetchMe(signal: AbortSignal): Promise<User>
  fetchNotes(signal: AbortSignal): Promise<string[]>
}
