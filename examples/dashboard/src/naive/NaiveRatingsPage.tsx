import { invalidateRequests } from 'redux-inflight'
import type { RatedBook } from '../../protocol'
import { useAppDispatch } from '../app/hooks'
import { useThunk } from '../app/useThunk'
import { RatingRow } from '../ratings/RatingRow'
import { Ratings } from '../ratings/Ratings'
import { Lesson } from '../ui/Lesson'
import { fetchFavourite, fetchRatings, saveRating } from './ratings'
import source from './ratings.ts?raw'
import { cardKey } from './thunks'
import { useCalls } from './useCalls'

export function NaiveRatingsPage() {
  const dispatch = useAppDispatch()
  const ratings = useThunk(fetchRatings, undefined, cardKey('ratings'))
  const favourite = useThunk(fetchFavourite, undefined, cardKey('favourite'))

  function reloadEverything() {
    // Otherwise a card could join its own earlier load, which began before this write.
    dispatch(invalidateRequests())
    ratings.refetch()
    favourite.refetch()
  }

  return (
    <Lesson
      title="Two clicks, two writes"
      lead="The stars wait for the server. Nothing knows what a write has changed, so the whole page loads again."
      file="naive/ratings.ts"
      source={source}
    >
      <Ratings ratings={ratings} favourite={favourite}>
        {(book) => <NaiveRow key={book.bookId} book={book} onSaved={reloadEverything} />}
      </Ratings>
    </Lesson>
  )
}

function NaiveRow({ book, onSaved }: { book: RatedBook; onSaved: () => void }) {
  const { call, isFetching, error } = useCalls(saveRating)

  return (
    <RatingRow
      book={book}
      isSaving={isFetching}
      error={error}
      onRate={(rating) => call(rating, onSaved)}
    />
  )
}
