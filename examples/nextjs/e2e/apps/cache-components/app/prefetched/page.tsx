import { io } from 'next/cache'
import Link from 'next/link'
import { Suspense } from 'react'
import { dehydrate } from 'redux-inflight'
import { HydrationBoundary } from 'redux-inflight/react'
import { Board } from '@/app/Board'
import { getBoard } from '@/lib/requests'
import { makeStore } from '@/lib/store'
import { session } from '../../../session'

async function PrefetchedBoard() {
  await io()
  const store = makeStore(session)
  await store.dispatch(getBoard())
  return (
    <HydrationBoundary snapshot={dehydrate(store)}>
      <Board />
    </HydrationBoundary>
  )
}

export default function Page() {
  return (
    <>
      <h1>Static</h1>
      <Link href="/">Home</Link>
      <Suspense fallback="Waiting">
        <PrefetchedBoard />
      </Suspense>
    </>
  )
}
