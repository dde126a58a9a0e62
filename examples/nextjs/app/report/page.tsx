import { Suspense } from 'react'
import { dehydrate } from 'redux-inflight'
import { HydrationBoundary } from 'redux-inflight/react'
import { getReport } from '@/lib/requests'
import { getStore } from '@/lib/server'
import { Report } from './Report'

export default async function ReportPage() {
  const store = await getStore()
  void store.dispatch(getReport())

  return (
    <HydrationBoundary snapshot={dehydrate(store, { pending: true })}>
      <h1>Report</h1>
      <p>
        A Server Component started a slow load and did not wait. The page came at once, and the
        browser joined the load that was already running.
      </p>
      <Suspense fallback={<section aria-busy>Adding up…</section>}>
        <Report />
      </Suspense>
    </HydrationBoundary>
  )
}
