import type { ReactNode } from 'react'
import type { RatedBook } from '../../protocol'
import type { BookWithAuthor } from '../books/shelf'
import { LoadCard, type Load } from '../ui/LoadCard'
import './Ratings.css'

interface Props {
  ratings: Load<RatedBook[]>
  favourite: Load<BookWithAuthor>
  /** Renders one row of the list. */
  children: (book: RatedBook) => ReactNode
}

export function Ratings({ ratings, favourite, children }: Props) {
  return (
    <div className="ratings">
      <LoadCard name="ratings" load={ratings}>
        {(books) => <ul>{books.map(children)}</ul>}
      </LoadCard>
      <LoadCard name="favourite" load={favourite}>
        {({ book, author }) => (
          <div className="favourite">
            <small>Your favourite</small>
            <h2>{book.title}</h2>
            <p>{author.name}</p>
            {favourite.isStale && !favourite.isFetching && (
              <button onClick={() => favourite.refetch()}>Out of date. Try again</button>
            )}
          </div>
        )}
      </LoadCard>
    </div>
  )
}
