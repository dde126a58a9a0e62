import { addressOf } from '../app/controlsSlice'
import { useAppDispatch, useAppSelector } from '../app/hooks'
import './TokenDesk.css'
import { THIS_TAB } from './trade'
import { useRefreshInEveryTab, type TokenRequest } from './useRefreshInEveryTab'

export function TokenDesk({ request }: { request: TokenRequest }) {
  const dispatch = useAppDispatch()
  const address = useAppSelector((state) => addressOf(state.controls))
  const { data, error, isFetching } = useAppSelector((state) => request.select(state))
  const refreshInEveryTab = useRefreshInEveryTab(request)

  function describe() {
    if (isFetching) return 'Refreshing…'
    if (error) return error.message
    if (!data) return 'Not refreshed yet'
    return data.tabId === THIS_TAB ? 'Fetched by this tab' : 'Fetched by another tab'
  }

  return (
    <article className="card token-desk" aria-label="token" aria-busy={isFetching}>
      <h2>{data ? `Token ${data.serial}` : 'Single-use token'}</h2>
      <p role={error ? 'alert' : undefined}>{describe()}</p>
      <div>
        <button onClick={() => window.open(address + location.hash, '_blank', 'noopener')}>
          Open another tab
        </button>
        {isFetching ? (
          <button onClick={() => dispatch(request.cancel())}>Cancel in this tab</button>
        ) : (
          <button className="primary" onClick={refreshInEveryTab}>
            Refresh in every tab
          </button>
        )}
      </div>
    </article>
  )
}
