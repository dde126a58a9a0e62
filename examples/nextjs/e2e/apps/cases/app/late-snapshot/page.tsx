import { HydrationBoundary } from 'redux-inflight/react'
import { Name } from '../../../Name'
import { Late } from '../../Late'
import { prefetchMe } from '../../prefetch'

export default async function Page() {
  const snapshot = await prefetchMe()
  return (
    <>
      <Name place="Shell" />
      <Late>
        <HydrationBoundary snapshot={snapshot}>
          <Name place="Late" />
        </HydrationBoundary>
      </Late>
    </>
  )
}
