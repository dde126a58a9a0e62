import { StrictMode } from 'react'
import { hydrateRoot } from 'react-dom/client'
import { Provider } from 'react-redux'
import type { Api } from './api.js'
import { App } from './App.js'
import { createStore } from './store.js'
import type { RootState } from './store.js'

async function get<Data>(path: string, signal: AbortSignal): Promise<Data> {
  const response = await fetch(path + location.search, { signal })
  if (!response.ok) throw new Error(`The server answered ${response.status}`)
  return (await response.json()) as Data
}

const api: Api = {
  fetchMe: (signal) => get('/api/me', signal),
  fetchNotes: (signal) => get('/api/notes', signal),
}

const serverState = JSON.parse(document.getElementById('state')!.textContent) as RootState
const { store } = createStore(api, serverState)

hydrateRoot(
  document.getElementById('root')!,
  <StrictMode>
    {/* With `serverState`, hydration matches the markup even if the store has moved on by then. */}
    <Provider store={store} serverState={serverState}>
      <App />
    </Provider>
  </StrictMode>,
)
