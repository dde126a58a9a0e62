import { createMutation, createRequest } from 'redux-inflight'
import type { Api } from './api'

const createAppRequest = createRequest.withTypes<{ extra: { api: Api } }>()
const createAppMutation = createMutation.withTypes<{ extra: { api: Api } }>()

export const getMe = createAppRequest('me', (_: void, { extra, signal }) =>
  extra.api.fetchMe(signal),
)

export const getTasks = createAppRequest(
  'tasks',
  (team: string, { extra, signal }) => extra.api.fetchTasks(team, signal),
  { tags: ['tasks'] },
)

// A chain. It has no tag, yet it reloads with `getTasks`, even if it ran on the server.
export const getBoard = createAppRequest('board', async (_: void, { dispatch }) => {
  const { team } = await dispatch(getMe())
  return { team, tasks: await dispatch(getTasks(team)) }
})

export const getReport = createAppRequest(
  'report',
  (_: void, { extra, signal }) => extra.api.fetchReport(signal),
  { tags: ['tasks'] },
)

export const getActivity = createAppRequest(
  'activity',
  (_: void, { extra, signal }) => extra.api.fetchActivity(signal),
  { tags: ['tasks'] },
)

export const toggleTask = createAppMutation(
  'toggleTask',
  (id: number, { extra }) => extra.api.toggleTask(id),
  { invalidates: { tags: ['tasks'] } },
)
