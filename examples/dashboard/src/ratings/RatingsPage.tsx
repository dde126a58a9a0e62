import { useMutation, useRequest } from 'redux-inflight/react'
import type { RatedBook } from '../../protocol'
import { Lesson } from '../ui/Lesson'
import { RatingRow } from './RatingRow'
import { Ratings } from './Ratings'
import { getFavourite, getRatings, rate } from './requests'
import source from './requests.ts?raw'

export function RatingsPage() {
  return (
    <Lesson
      title="Two clicks, one write"
      lead="Double-click a fifth star. It lights at once, and your favourite follows the write. A failure puts it back."
      file="ratings/requests.ts"
      source={source}
    >
      <Ratings ratings={useRequest(getRatings)} favourite={useRequest(getFavourite)}>
        {(book) => <OptimisticRow key={book.bookId} book={book} />}
      </Ratings>
    </Lesson>
  )
}

function OptimisticRow({ book }: { book: RatedBook }) {
  const { mutate, isFetching, error } = useMutation(rate)

  return (
    <RatingRow
      book={book}
      isSaving={isFetching}
      error={error}
      onRate={(rating) => void mutate(rating)}
    />
  )
}
