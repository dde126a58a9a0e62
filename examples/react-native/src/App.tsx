import { Provider } from 'react-redux'
import { PersistGate } from 'redux-persist/integration/react'
import { PostList } from './PostList'
import type { createStore } from './store'

export function App({ store, persistor }: ReturnType<typeof createStore>) {
  return (
    <Provider store={store}>
      <PersistGate persistor={persistor}>
        <PostList />
      </PersistGate>
    </Provider>
  )
}
