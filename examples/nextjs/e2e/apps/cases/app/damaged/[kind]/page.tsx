import type { Snapshot } from 'redux-inflight'
import { HydrationBoundary } from 'redux-inflight/react'
import { Name } from '../../../../Name'
import { prefetchMe } from '../../../prefetch'

export default async function Page({ params }: { params: Promise<{ kind: string }> }) {
  const snapshot = await prefetchMe()
  const damaged: Record<string, unknown> = {
    version: { ...snapshot, version: 999 },
    results: { ...snapshot, results: [7] },
    text: JSON.stringify(snapshot).slice(0, 20),
  }
  return (
    <HydrationBoundary snapshot={damaged[(await params).kind] as Snapshot}>
      <Name place="Page" />
    </HydrationBoundary>
  )
}
