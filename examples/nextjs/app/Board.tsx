'use client'

import { useMutation, useRequest } from 'redux-inflight/react'
import { getBoard, toggleTask } from '@/lib/requests'

export function Board() {
  const { data: board, error: loadError } = useRequest(getBoard, undefined)
  const { mutate, error: saveError } = useMutation(toggleTask)
  const error = saveError ?? loadError

  return (
    <section>
      <h2>
        {board
          ? `${board.team}: ${board.tasks.filter((task) => !task.isDone).length} to do`
          : 'Loading…'}
      </h2>
      {error && <p role="alert">{error.message}</p>}
      <ul>
        {board?.tasks.map(({ id, title, isDone }) => (
          <li key={id}>
            <label>
              <input type="checkbox" checked={isDone} onChange={() => void mutate(id)} />
              {title}
            </label>
          </li>
        ))}
      </ul>
    </section>
  )
}
