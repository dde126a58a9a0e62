import { connection } from 'next/server'
import { Name } from '../../../Name'
import { Late } from '../../Late'

export default async function Page() {
  await connection()
  return (
    <>
      <Name place="Shell" />
      <Late>
        <Name place="Late" />
      </Late>
    </>
  )
}
