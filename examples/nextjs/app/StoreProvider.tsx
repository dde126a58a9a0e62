'use client'

import { useServerInsertedHTML } from 'next/navigation'
import { useState, type ReactNode } from 'react'
import { Provider } from 'react-redux'
import { StreamedRequests } from 'redux-inflight/react'
import type { Session } from '@/lib/api'
import { makeStore } from '@/lib/store'

/** The Client Components' store: one for each server render, and one that lasts in the browser. */
export function StoreProvider({ session, children }: { session: Session; children: ReactNode }) {
  const [store] = useState(() => makeStore(session))
  return (
    <Provider store={store}>
      <StreamedRequests useServerInsertedHTML={useServerInsertedHTML}>{children}</StreamedRequests>
    </Provider>
  )
}
