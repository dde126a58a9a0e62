import type { ReactNode } from 'react'
import type { RequestStatus } from 'redux-inflight/react'
import './LoadCard.css'

/** The part of `useRequest`'s result that a card needs, so that any way of fetching can fill one. */
export interface Load<Data> {
  status: RequestStatus
  data?: Data
  error?: { message?: string }
  isFetching: boolean
  isStale?: boolean
  cancel: () => void
  refetch: () => void
}

interface Props<Data> {
  name: string
  load: Load<Data>
  children: (data: Data) => ReactNode
}

/** Shows the data once there is some, and until then the reason why not. */
export function LoadCard<Data>({ name, load, children }: Props<Data>) {
  return (
    <article className="card" aria-label={name} aria-busy={load.isFetching}>
      {load.data === undefined ? <Placeholder name={name} load={load} /> : children(load.data)}
    </article>
  )
}

const LABELS: Partial<Record<RequestStatus, string>> = {
  idle: 'Not loaded',
  loading: 'Loading…',
  cancelled: 'Cancelled',
}

function Placeholder({ name, load }: { name: string; load: Load<unknown> }) {
  const { status, error, cancel, refetch } = load

  return (
    <div className="placeholder">
      <h2>{name}</h2>
      <p role={status === 'error' ? 'alert' : undefined}>{LABELS[status] ?? error?.message}</p>
      <button onClick={() => (status === 'loading' ? cancel() : refetch())}>
        {status === 'loading' ? 'Cancel' : 'Try again'}
      </button>
    </div>
  )
}
