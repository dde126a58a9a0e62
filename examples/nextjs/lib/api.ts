export interface Session {
  apiUrl: string
  user: string
}

export interface Task {
  id: number
  title: string
  isDone: boolean
}

export type Api = ReturnType<typeof createApi>

/** A client that acts for one user, on the server or in the browser. */
export function createApi({ apiUrl, user }: Session) {
  async function call<Reply>(path: string, init: RequestInit, query = {}) {
    const search = new URLSearchParams({ ...query, user }).toString()
    const response = await fetch(`${apiUrl}${path}?${search}`, init)
    if (!response.ok) throw new Error(`The API answered ${path} with ${response.status}.`)
    return (await response.json()) as Reply
  }

  return {
    fetchMe: (signal: AbortSignal) => call<{ name: string; team: string }>('/me', { signal }),
    fetchTasks: (team: string, signal: AbortSignal) => call<Task[]>('/tasks', { signal }, { team }),
    fetchReport: (signal: AbortSignal) =>
      call<{ done: number; total: number }>('/report', { signal }),
    fetchActivity: (signal: AbortSignal) => call<string[]>('/activity', { signal }),
    toggleTask: (id: number) => call<Task>('/toggle', { method: 'POST' }, { id }),
  }
}
