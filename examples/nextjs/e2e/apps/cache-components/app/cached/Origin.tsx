'use client'

import { useRequest } from 'redux-inflight/react'
import { getOrigin } from './request'

export function Origin() {
  const { data, refetch } = useRequest(getOrigin, undefined)
  return <button onClick={() => void refetch()}>{data}</button>
}
