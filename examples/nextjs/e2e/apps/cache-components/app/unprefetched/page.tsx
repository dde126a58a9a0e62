import { io } from 'next/cache'
import { Suspense } from 'react'
import { Activity } from '@/app/activity/Activity'

async function LiveActivity() {
  await io()
  return <Activity />
}

export default function Page() {
  return (
    <>
      <h1>Static</h1>
      <Suspense fallback="Waiting">
        <LiveActivity />
      </Suspense>
    </>
  )
}
