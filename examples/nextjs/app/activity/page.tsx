import { Suspense } from 'react'
import { Activity } from './Activity'

export default function ActivityPage() {
  return (
    <>
      <h1>Activity</h1>
      <p>
        Nothing was prefetched. When the server renders this page, the hook loads there and its
        result follows in the HTML. After a click on a link, it loads in the browser.
      </p>
      <Suspense fallback={<section aria-busy>Looking back…</section>}>
        <Activity />
      </Suspense>
    </>
  )
}
