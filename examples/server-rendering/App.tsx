import { invalidateRequests } from 'redux-inflight'
import { useRequest } from 'redux-inflight/react'
import { useDispatch } from 'react-redux'
import { getNotes, getSummary } from './requests.js'

export function App() {
  const dispatch = useDispatch()
  const summary = useRequest(getSummary)
  const notes = useRequest(getNotes)

  return (
    <main>
      <h1>{summary.data ?? 'Notes'}</h1>
      <ul>
        {notes.data?.map((note) => (
          <li key={note}>{note}</li>
        ))}
      </ul>
      <p role="status">
        {summary.isFetching ? 'Loading…' : (summary.error?.message ?? 'Up to date')}
      </p>
      <button onClick={() => dispatch(invalidateRequests({ tags: ['notes'] }))}>Refresh</button>
    </main>
  )
}
