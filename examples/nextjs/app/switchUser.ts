'use server'

import { cookies } from 'next/headers'
import { getSession } from '@/lib/server'

export async function switchUser() {
  const { user } = await getSession()
  const jar = await cookies()
  jar.set('user', user === 'ada' ? 'max' : 'ada')
}
