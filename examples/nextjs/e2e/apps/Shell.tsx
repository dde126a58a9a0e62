'use client'

import type { ReactNode } from 'react'
import { StoreProvider } from '@/app/StoreProvider'
import { session } from './session'

export function Shell({ children }: { children: ReactNode }) {
  return <StoreProvider session={session}>{children}</StoreProvider>
}
