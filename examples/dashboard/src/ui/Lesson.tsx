import type { ReactNode } from 'react'
import './Lesson.css'
import { Source } from './Source'

interface Props {
  title: string
  lead: string
  file: string
  source: string
  children: ReactNode
}

/** A page: what to watch for, a grid of cards, and the code that loads them. */
export function Lesson({ title, lead, file, source, children }: Props) {
  return (
    <section className="lesson">
      <h1>{title}</h1>
      <p>{lead}</p>
      <div className="lesson-cards">{children}</div>
      <Source file={file} source={source} />
    </section>
  )
}
