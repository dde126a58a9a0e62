import type { ComponentType } from 'react'
import { ChartsPage } from '../analytics/ChartsPage'
import { DeclaredBooksPage } from '../books/DeclaredBooksPage'
import { HandWrittenBooksPage } from '../books/HandWrittenBooksPage'
import { NaiveBooksPage, NaiveChartsPage } from '../naive/NaivePages'
import type { Fetching } from './controlsSlice'

export interface Page {
  hash: string
  label: string
  views: Record<Fetching, ComponentType>
}

// No page has more than six requests open at once. A browser would queue a seventh, and the
// timeline would show a wait that is none of the library's doing.
export const pages: [Page, ...Page[]] = [
  { hash: '#charts', label: 'Charts', views: { shared: ChartsPage, naive: NaiveChartsPage } },
  { hash: '#books', label: 'Books', views: { shared: DeclaredBooksPage, naive: NaiveBooksPage } },
  {
    hash: '#thunks',
    label: 'Books, hand-written',
    views: { shared: HandWrittenBooksPage, naive: NaiveBooksPage },
  },
]
