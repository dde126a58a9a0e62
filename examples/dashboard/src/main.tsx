import { StrictMode } from 'react'
import { createRoot } from 'react-dom/client'
import { Provider } from 'react-redux'
import { createRegistry } from 'redux-inflight'
import './app/theme.css'
import { App } from './app/App'
import { createStore } from './app/store'
import { startOutbox } from './basket/startOutbox'
import { createCallCounter } from './sidebar/callCounter'

const requests = createRegistry()
const store = createStore(requests)
const counter = createCallCounter(requests, () => store.getState().controls.round)
store.dispatch(startOutbox())

createRoot(document.getElementById('root')!).render(
  <StrictMode>
    <Provider store={store}>
      <App counter={counter} />
    </Provider>
  </StrictMode>,
)
