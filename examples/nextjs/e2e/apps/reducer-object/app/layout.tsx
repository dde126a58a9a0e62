'use client'

import { configureStore } from '@reduxjs/toolkit'
import { useState, type ReactNode } from 'react'
import { Provider } from 'react-redux'

// This app must fail to build. It has Redux in it, and nothing of redux-inflight.
export default function Layout({ children }: { children: ReactNode }) {
  const [store] = useState(() => configureStore({ reducer: { count: () => 0 } }))
  return (
    <html lang="en">
      <body>
        <Provider store={store}>{children}</Provider>
      </body>
    </html>
  )
}
