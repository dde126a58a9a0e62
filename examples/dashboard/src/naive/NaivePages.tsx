import { ChartCard } from '../analytics/ChartCard'
import { chartSpecs, type ChartSpec } from '../analytics/charts'
import { useThunk } from '../app/useThunk'
import { BookCard } from '../books/BookCard'
import { bookIds } from '../books/shelf'
import { Lesson } from '../ui/Lesson'
import { cardKey, fetchBookThenAuthor, fetchChart } from './thunks'
import source from './thunks.ts?raw'

export function NaiveChartsPage() {
  return (
    <Lesson
      title="Six charts, each on its own"
      lead="Nothing is shared or kept, so the server sends every schema and every table three times."
      file="naive/thunks.ts"
      source={source}
    >
      {chartSpecs.map((spec) => (
        <NaiveChart key={spec.id} spec={spec} />
      ))}
    </Lesson>
  )
}

export function NaiveBooksPage() {
  return (
    <Lesson
      title="Six books, each on its own"
      lead="Nothing is shared or kept, so the server sends every author three times."
      file="naive/thunks.ts"
      source={source}
    >
      {bookIds.map((id) => (
        <NaiveBook key={id} id={id} />
      ))}
    </Lesson>
  )
}

function NaiveChart({ spec }: { spec: ChartSpec }) {
  return <ChartCard spec={spec} load={useThunk(fetchChart, spec, cardKey(spec.id))} />
}

function NaiveBook({ id }: { id: string }) {
  return <BookCard id={id} load={useThunk(fetchBookThenAuthor, id, cardKey(id))} />
}
