import Link from 'next/link'
import { Name } from '../../Name'

export default function Page() {
  return (
    <>
      <h1>Static</h1>
      <Name place="Page" />
      <Link href="/prefetched">Tasks</Link>
    </>
  )
}
