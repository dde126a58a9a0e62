import { useRouter } from 'next/router'
import { useState } from 'react'
import { useDispatch } from 'react-redux'
import { hydrate } from 'redux-inflight'
import { HydrationBoundary, type HydrationBoundaryProps } from 'redux-inflight/react'

function ByAction({ snapshot, children }: HydrationBoundaryProps) {
  const dispatch = useDispatch()
  // Nothing has subscribed yet, so the app's first render may dispatch.
  useState(() => snapshot && dispatch(hydrate(snapshot)))
  return children
}

/** Uses the boundary, or under `?by=action` dispatches `hydrate` itself. */
export function Hydrate(props: HydrationBoundaryProps) {
  const { query } = useRouter()
  return query.by === 'action' ? <ByAction {...props} /> : <HydrationBoundary {...props} />
}
