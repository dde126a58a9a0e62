import { cacheLife } from 'next/cache'
import { dehydrate } from 'redux-inflight'
import { HydrationBoundary } from 'redux-inflight/react'
import { makeStore } from '@/lib/store'
import { session } from '../../../session'
import { Origin } from './Origin'
import { getOrigin } from './request'

async function loadSnapshot() {
  'use cache'
  cacheLife('max')
  const store = makeStore(session)
  await store.dispatch(getOrigin())
  return dehydrate(store)
}

export default async function Page() {
  return (
    <HydrationBoundary snapshot={await loadSnapshot()}>
      <Origin />
    </HydrationBoundary>
  )
}
