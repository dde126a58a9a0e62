import Link from 'next/link'
import { dehydrate } from 'redux-inflight'
import { Board } from '@/app/Board'
import { getBoard } from '@/lib/requests'
import { makeStore } from '@/lib/store'
import { session } from '../../../session'

export async function getServerSideProps() {
  const store = makeStore(session)
  await store.dispatch(getBoard())
  return { props: { snapshot: dehydrate(store) } }
}

export default function Page() {
  return (
    <>
      <Link href="/plain/home">Home</Link>
      <Board />
    </>
  )
}
