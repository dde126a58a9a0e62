import { useRequest } from 'redux-inflight/react'
import { OpenTabButton } from '../app/OpenTabButton'
import './TokenDesk.css'
import { THIS_TAB } from './trade'
import { useRefreshInEveryTab, type TokenRequest } from './useRefreshInEveryTab'

export function TokenDesk({ request }: { request: TokenRequest }) {
  // Showing the card must not spend a token.
  const { status, data, error, isFetching, cancel } = useRequest(request, undefined, {
    enabled: false,
  })
  const refreshInEveryTab = useRefreshInEveryTab(request)

  function describe() {
    if (isFetching) return 'Refreshing…'
    if (status === 'error') return error.message
    if (status !== 'success') return 'Not refreshed yet'
    return data.tabId === THIS_TAB ? 'Fetched by this tab' : 'Fetched by another tab'
  }

  return (
    <article className="card token-desk" aria-label="token" aria-busy={isFetching}>
      <h2>{data ? `Token ${data.serial}` : 'Single-use token'}</h2>
      <p role={error ? 'alert' : undefined}>{describe()}</p>
      <div>
        <OpenTabButton />
        {isFetching ? (
          <button onClick={cancel}>Cancel in this tab</button>
        ) : (
          <button className="primary" onClick={refreshInEveryTab}>
            Refresh in every tab
          </button>
        )}
      </div>
    </article>
  )
}
