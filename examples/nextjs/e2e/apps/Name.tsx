'use client'

import { useRequest } from 'redux-inflight/react'
import { getMe } from '@/lib/requests'

export function Name({ place }: { place: string }) {
  const { data, refetch } = useRequest(getMe, undefined)
  return <button onClick={() => void refetch()}>{`${place}: ${data?.name ?? 'loading'}`}</button>
}
