import { Lesson } from '../ui/Lesson'
import { searchBooks } from './requests'
import source from './requests.ts?raw'
import { SearchBox } from './SearchBox'

export function SearchPage() {
  return (
    <Lesson
      title="Many keystrokes, one search"
      lead="Only a pause in typing reaches the server. Type on while it answers, and that request is closed."
      file="search/requests.ts"
      source={source}
    >
      <SearchBox search={searchBooks} />
    </Lesson>
  )
}
