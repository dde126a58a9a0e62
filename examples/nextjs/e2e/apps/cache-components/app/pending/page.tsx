import { io } from 'next/cache'
import { Suspense } from 'react'
import { dehydrate } from 'redux-inflight'
import { HydrationBoundary } from 'redux-inflight/react'
import { Report } from '@/app/report/Report'
import { getReport } from '@/lib/requests'
import { makeStore } from '@/lib/store'
import { session } from '../../../session'

async function StreamedReport() {
  await io()
  const store = makeStore(session)
  void store.dispatch(getReport())
  return (
    <HydrationBoundary snapshot={dehydrate(store, { pending: true })}>
      <Report />
    </HydrationBoundary>
  )
}

export default function Page() {
  return (
    <>
      <h1>Static</h1>
      <Suspense fallback="Waiting">
        <StreamedReport />
      </Suspense>
    </>
  )
}
