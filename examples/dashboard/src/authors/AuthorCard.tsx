import type { Author } from '../../protocol'
import { LoadCard, type Load } from '../ui/LoadCard'
import './AuthorCard.css'

export function AuthorCard({ id, load }: { id: string; load: Load<Author> }) {
  return (
    <LoadCard name={id} load={load}>
      {({ name, born, died }) => (
        <div className="author">
          <div className="author-initials" aria-hidden>
            {name.match(/\p{Lu}/gu)}
          </div>
          <h2>{name}</h2>
          <small>
            {born}–{died}
          </small>
        </div>
      )}
    </LoadCard>
  )
}
