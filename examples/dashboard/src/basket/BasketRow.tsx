import { nanoid } from '@reduxjs/toolkit'
import type { BasketLine, Copy } from '../../protocol'
import './Basket.css'

interface Props {
  line: BasketLine
  /** Why the latest click came to nothing. */
  error?: { message?: string }
  onAdd: (copy: Copy) => void
}

export function BasketRow({ line: { bookId, title, copyIds }, error, onAdd }: Props) {
  return (
    <li className="basket-row" aria-label={title}>
      <div>
        <b>{title}</b>
        {error && <small role="alert">Not added: {error.message}</small>}
      </div>
      <output>{copyIds.length}</output>
      <button onClick={() => onAdd({ id: nanoid(6), bookId, title })}>Add a copy</button>
    </li>
  )
}
