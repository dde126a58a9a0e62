import { Suspense, type ReactNode } from 'react'
import { createApi } from '@/lib/api'
import { session } from '../session'

async function AfterActivity({ children }: { children: ReactNode }) {
  await createApi(session).fetchActivity(new AbortController().signal)
  return children
}

/** A boundary that the server finishes once the API has answered /activity. */
export function Late({ children }: { children: ReactNode }) {
  return (
    <Suspense fallback={<p>Waiting</p>}>
      <AfterActivity>{children}</AfterActivity>
    </Suspense>
  )
}
