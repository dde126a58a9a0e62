import { ChartCard } from '../analytics/ChartCard'
import { chartSpecs, type ChartSpec } from '../analytics/charts'
import { useThunk } from '../app/useThunk'
import { AuthorCard } from '../authors/AuthorCard'
import { authorIds } from '../authors/authorIds'
import { BookCard } from '../books/BookCard'
import { bookIds } from '../books/shelf'
import { SearchBox } from '../search/SearchBox'
import { Lesson } from '../ui/Lesson'
import { searchAtOnce } from './search'
import searchSource from './search.ts?raw'
import { cardKey, fetchAuthor, fetchBookThenAuthor, fetchChart } from './thunks'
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

export function NaiveSearchPage() {
  return (
    <Lesson
      title="A request for every keystroke"
      lead="Answers can overtake each other, and the last to arrive wins. Raise the latency and type quickly."
      file="naive/search.ts"
      source={searchSource}
    >
      <SearchBox search={searchAtOnce} />
    </Lesson>
  )
}

export function NaiveAuthorsPage() {
  return (
    <Lesson
      title="Six authors, six requests"
      lead="Nothing is gathered, so every card makes a trip of its own."
      file="naive/thunks.ts"
      source={source}
    >
      {authorIds.map((id) => (
        <NaiveAuthor key={id} id={id} />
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

function NaiveAuthor({ id }: { id: string }) {
  return <AuthorCard id={id} load={useThunk(fetchAuthor, id, cardKey(id))} />
}
