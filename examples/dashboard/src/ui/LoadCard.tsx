import type { ReactNode } from 'react'
import './LoadCard.css'

/** The part of `useRequest`'s result that a card needs, so that any way of fetching can fill one. */
export interface Load<Data> {
  data?: Data
  error?: { message?: string }
  isFetching: boolean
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

function Placeholder({ name, load }: { name: string; load: Load<unknown> }) {
  // Cancelling is no error in state: it is what remains when nothing runs and nothing failed.
  const message = load.isFetching ? 'Loading…' : (load.error?.message ?? 'Cancelled')

  return (
    <div className="placeholder">
      <h2>{name}</h2>
      <p role={load.error ? 'alert' : undefined}>{message}</p>
      <button onClick={() => (load.isFetching ? load.cancel() : load.refetch())}>
        {load.isFetching ? 'Cancel' : 'Try again'}
      </button>
    </div>
  )
}
