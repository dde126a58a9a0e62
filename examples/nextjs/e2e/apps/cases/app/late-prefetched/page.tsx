import { HydrationBoundary } from 'redux-inflight/react'
import { Name } from '../../../Name'
import { Late } from '../../Late'
import { prefetchMe } from '../../prefetch'

export default async function Page() {
  return (
    <HydrationBoundary snapshot={await prefetchMe()}>
      <Name place="Shell" />
      <Late>
        <Name place="Late" />
      </Late>
    </HydrationBoundary>
  )
}
