import Link from 'next/link'
import { useSelector } from 'react-redux'
import { dehydrate } from 'redux-inflight'
import { Board } from '@/app/Board'
import { getBoard } from '@/lib/requests'
import { wrapper, type State } from '../../wrapper'

export const getServerSideProps = wrapper.getServerSideProps((store) => async () => {
  store.dispatch({ type: 'titled', payload: 'From another slice' })
  await store.dispatch(getBoard())
  return { props: { snapshot: dehydrate(store) } }
})

export default function Page() {
  return (
    <>
      <p>{useSelector((state: State) => state.title)}</p>
      <Link href="/wrapper/home">Home</Link>
      <Board />
    </>
  )
}
