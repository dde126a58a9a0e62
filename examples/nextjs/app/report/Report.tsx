'use client'

import { useSuspenseRequest } from 'redux-inflight/react'
import { getReport } from '@/lib/requests'

export function Report() {
  const { done, total } = useSuspenseRequest(getReport, undefined).data
  return (
    <section>
      <h2>{`${done} of ${total} done`}</h2>
      <progress aria-label="Tasks done" value={done} max={total} />
    </section>
  )
}
