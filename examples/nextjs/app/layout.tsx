import type { ReactNode } from 'react'
import { dehydrate } from 'redux-inflight'
import { HydrationBoundary } from 'redux-inflight/react'
import { getMe } from '@/lib/requests'
import { getSession, getStore } from '@/lib/server'
import { Header } from './Header'
import { StoreProvider } from './StoreProvider'
import './styles.css'

export const metadata = { title: 'redux-inflight with Next.js' }

export default async function Layout({ children }: { children: ReactNode }) {
  const session = await getSession()
  const store = await getStore()
  await store.dispatch(getMe())

  return (
    <html lang="en">
      <body>
        {/* The key gives another user another store. */}
        <StoreProvider key={session.user} session={session}>
          <HydrationBoundary snapshot={dehydrate(store)}>
            <Header />
          </HydrationBoundary>
          <main>{children}</main>
        </StoreProvider>
      </body>
    </html>
  )
}
