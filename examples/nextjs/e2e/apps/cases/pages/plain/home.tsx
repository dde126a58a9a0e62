import Link from 'next/link'
import { Report } from '../../Report'

export default function Page() {
  return (
    <>
      <Link href="/plain/tasks">Tasks</Link>
      <Report />
    </>
  )
}
