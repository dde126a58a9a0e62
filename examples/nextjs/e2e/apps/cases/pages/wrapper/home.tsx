import Link from 'next/link'
import { Report } from '../../Report'

export default function Page() {
  return (
    <>
      <Link href="/wrapper/tasks">Tasks</Link>
      <Report />
    </>
  )
}
