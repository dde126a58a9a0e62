import type { Author, Book } from '../../protocol.ts'

export const authors: Author[] = [
  { id: 'austen', name: 'Jane Austen', born: 1775, died: 1817 },
  { id: 'wells', name: 'H. G. Wells', born: 1866, died: 1946 },
]

export const books: Book[] = [
  { id: '1', title: 'Pride and Prejudice', year: 1813, authorId: 'austen' },
  { id: '2', title: 'The Time Machine', year: 1895, authorId: 'wells' },
  { id: '3', title: 'Emma', year: 1815, authorId: 'austen' },
  { id: '4', title: 'The War of the Worlds', year: 1898, authorId: 'wells' },
  { id: '5', title: 'Mansfield Park', year: 1814, authorId: 'austen' },
  { id: '6', title: 'The Invisible Man', year: 1897, authorId: 'wells' },
]
