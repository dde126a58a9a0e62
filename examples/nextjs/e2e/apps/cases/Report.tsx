import { useRequest } from 'redux-inflight/react'
import { getReport } from '@/lib/requests'

export function Report() {
  const { data } = useRequest(getReport, undefined)
  return <p>{data ? `${data.done} done` : 'Loading'}</p>
}
