import { useRequest } from 'redux-inflight/react'
import { Lesson } from '../ui/Lesson'
import { BookCard } from './BookCard'
import { getBookThenAuthor } from './requests'
import source from './requests.ts?raw'
import { bookIds } from './shelf'

export function DeclaredBooksPage() {
  return (
    <Lesson
      title="First the book, then its author"
      lead="Six chains of two requests meet at two authors. Leave the page and come back: the results are kept."
      file="books/requests.ts"
      source={source}
    >
      {bookIds.map((id) => (
        <DeclaredBook key={id} id={id} />
      ))}
    </Lesson>
  )
}

function DeclaredBook({ id }: { id: string }) {
  return <BookCard id={id} load={useRequest(getBookThenAuthor, id)} />
}
