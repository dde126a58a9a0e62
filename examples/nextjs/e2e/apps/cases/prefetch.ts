import { connection } from 'next/server'
import type { Snapshot } from 'redux-inflight'
import { dehydrate } from 'redux-inflight'
import { getMe } from '@/lib/requests'
import { makeStore } from '@/lib/store'
import { session } from '../session'

export async function prefetchMe(): Promise<Snapshot> {
  await connection()
  const store = makeStore(session)
  await store.dispatch(getMe())
  return dehydrate(store)
}
