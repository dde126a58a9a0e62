import { connection } from 'next/server'
import { dehydrate } from 'redux-inflight'
import { HydrationBoundary } from 'redux-inflight/react'
import { Board } from '@/app/Board'
import { getBoard } from '@/lib/requests'
import { makeStore } from '@/lib/store'
import { session } from '../../../session'

export default async function Page() {
  await connection()
  const store = makeStore(session)
  void store.dispatch(getBoard())
  return (
    <HydrationBoundary snapshot={dehydrate(store, { pending: true })}>
      <Board />
    </HydrationBoundary>
  )
}
