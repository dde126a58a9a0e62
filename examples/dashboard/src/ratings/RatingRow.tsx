import { MAX_STARS, type RatedBook, type Rating } from '../../protocol'
import './RatingRow.css'

const CHOICES = Array.from({ length: MAX_STARS }, (_, index) => index + 1)

interface Props {
  book: RatedBook
  isSaving: boolean
  error?: { message?: string }
  onRate: (rating: Rating) => void
}

/** The stars stay enabled during a write, so every click of a double click reaches `onRate`. */
export function RatingRow({ book, isSaving, error, onRate }: Props) {
  return (
    <li className="rating" aria-label={book.title}>
      <b>{book.title}</b>
      {isSaving && <small role="status">Saving…</small>}
      {error && <small role="alert">Not saved: {error.message}</small>}
      <div>
        {CHOICES.map((stars) => (
          <button
            key={stars}
            aria-label={`${stars} of ${MAX_STARS} stars`}
            aria-pressed={stars === book.stars}
            data-lit={stars <= book.stars}
            onClick={() => onRate({ bookId: book.bookId, stars })}
          >
            ★
          </button>
        ))}
      </div>
    </li>
  )
}
