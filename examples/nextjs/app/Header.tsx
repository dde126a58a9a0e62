'use client'

import Link from 'next/link'
import { usePathname, useRouter } from 'next/navigation'
import { useRequest } from 'redux-inflight/react'
import { getMe } from '@/lib/requests'
import { switchUser } from './switchUser'

const PAGES = { '/': 'Tasks', '/report': 'Report', '/activity': 'Activity' }

export function Header() {
  const router = useRouter()
  const pathname = usePathname()
  const { data: me } = useRequest(getMe, undefined)

  return (
    <header>
      <nav>
        {Object.entries(PAGES).map(([href, name]) => (
          <Link key={href} href={href} aria-current={href === pathname ? 'page' : undefined}>
            {name}
          </Link>
        ))}
      </nav>
      <strong>{me?.name}</strong>
      <form action={switchUser}>
        <button>Switch user</button>
      </form>
      <button onClick={() => router.refresh()}>Refresh</button>
    </header>
  )
}
