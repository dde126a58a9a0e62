import { dehydrate } from 'redux-inflight'
import { HydrationBoundary } from 'redux-inflight/react'
import { getBoard } from '@/lib/requests'
import { getStore } from '@/lib/server'
import { Board } from './Board'

export default async function TasksPage() {
  const store = await getStore()
  await store.dispatch(getBoard())

  return (
    <HydrationBoundary snapshot={dehydrate(store)}>
      <h1>Tasks</h1>
      <p>
        A Server Component waited for a chain: the user, then the tasks of their team. Tick a task,
        and the browser reloads only the step that changed.
      </p>
      <Board />
    </HydrationBoundary>
  )
}
