'use client'

import { useSuspenseRequest } from 'redux-inflight/react'
import { getActivity } from '@/lib/requests'

export function Activity() {
  const { data: events } = useSuspenseRequest(getActivity, undefined)
  return (
    <section>
      <h2>{`${events.length} events`}</h2>
      <ul>
        {events.map((event, index) => (
          <li key={index}>{event}</li>
        ))}
      </ul>
    </section>
  )
}
