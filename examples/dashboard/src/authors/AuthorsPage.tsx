import { useRequest } from 'redux-inflight/react'
import { Lesson } from '../ui/Lesson'
import { AuthorCard } from './AuthorCard'
import { authorIds } from './authorIds'
import { getProfile } from './requests'
import source from './requests.ts?raw'

export function AuthorsPage() {
  return (
    <Lesson
      title="Six authors, one request"
      lead="The ids asked for in one tick travel as one batch. It goes on until the last of its cards is cancelled."
      file="authors/requests.ts"
      source={source}
    >
      {authorIds.map((id) => (
        <BatchedAuthor key={id} id={id} />
      ))}
    </Lesson>
  )
}

function BatchedAuthor({ id }: { id: string }) {
  return <AuthorCard id={id} load={useRequest(getProfile, id)} />
}
