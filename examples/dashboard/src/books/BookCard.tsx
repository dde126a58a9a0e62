import { LoadCard, type Load } from '../ui/LoadCard'
import './BookCard.css'
import type { BookWithAuthor } from './shelf'

export function BookCard({ id, load }: { id: string; load: Load<BookWithAuthor> }) {
  return (
    <LoadCard name={`book ${id}`} load={load}>
      {({ book, author }) => (
        <div className="book" data-author={author.id}>
          <div className="book-cover">{book.year}</div>
          <div>
            <h2>{book.title}</h2>
            <p>{author.name}</p>
            <small>
              {author.born}–{author.died}
            </small>
          </div>
        </div>
      )}
    </LoadCard>
  )
}
