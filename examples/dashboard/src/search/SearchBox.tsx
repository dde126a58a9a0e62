import { useState } from 'react'
import './SearchBox.css'
import { useSearch, type Answer, type Search } from './useSearch'

export function SearchBox({ search }: { search: Search }) {
  const [text, setText] = useState('')
  const { answer, isSearching, searchFor } = useSearch(search)

  return (
    <form
      className="search"
      role="search"
      aria-busy={isSearching}
      onSubmit={(event) => {
        event.preventDefault()
        void searchFor(text.trim())
      }}
    >
      <input
        type="search"
        aria-label="Title or author"
        placeholder="Title or author"
        autoComplete="off"
        value={text}
        onChange={({ target }) => {
          setText(target.value)
          void searchFor(target.value.trim())
        }}
      />
      <p role="status" data-failed={!isSearching && answer?.error !== undefined}>
        {isSearching ? 'Searching…' : summarize(text.trim(), answer)}
      </p>
      <ul aria-label="Results">
        {answer?.hits?.map(({ id, title, year, authorName }) => (
          <li key={id}>
            <b>{title}</b>{' '}
            <small>
              {authorName}, {year}
            </small>
          </li>
        ))}
      </ul>
    </form>
  )
}

function summarize(text: string, answer: Answer | undefined): string {
  if (!text) return 'Try “time”, “island” or “dickens”.'
  if (!answer) return 'Cancelled. Press Enter to search again.'
  if (!answer.hits) return `${answer.error?.message}. Press Enter to try again.`

  const { length } = answer.hits
  const found = `${length} ${length === 1 ? 'book' : 'books'} for “${answer.text}”`
  return answer.text === text ? found : `${found}, which is not what the box says`
}
