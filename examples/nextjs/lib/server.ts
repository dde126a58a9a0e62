import { cookies } from 'next/headers'
import { cache } from 'react'
import type { Session } from './api'
import { makeStore } from './store'

/** The cookie stands in for a login. */
export async function getSession(): Promise<Session> {
  const user = (await cookies()).get('user')?.value === 'max' ? 'max' : 'ada'
  const apiUrl = process.env.API_URL
  if (!apiUrl) throw new Error('API_URL is not set. Run `npm start`, which starts the API too.')
  return { apiUrl, user }
}

/** One store for all the Server Components of an HTTP request, so that they share their loads. */
export const getStore = cache(async () => makeStore(await getSession()))
