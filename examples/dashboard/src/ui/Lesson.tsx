import type { ReactNode } from 'react'
import { useAppSelector } from '../app/hooks'
import { Duplicates } from '../naive/Duplicates'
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
  const isNaive = useAppSelector((state) => state.controls.fetching === 'naive')

  return (
    <section className="lesson">
      <h1>{title}</h1>
      <p>{lead}</p>
      <div className="lesson-cards">{children}</div>
      {isNaive && <Duplicates />}
      <Source file={file} source={source} />
    </section>
  )
}
