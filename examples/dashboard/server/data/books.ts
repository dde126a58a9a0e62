import type { Author, Book, SearchHit } from '../../protocol.ts'

const authors: Author[] = [
  { id: 'austen', name: 'Jane Austen', born: 1775, died: 1817 },
  { id: 'wells', name: 'H. G. Wells', born: 1866, died: 1946 },
  { id: 'shelley', name: 'Mary Shelley', born: 1797, died: 1851 },
  { id: 'dickens', name: 'Charles Dickens', born: 1812, died: 1870 },
  { id: 'eliot', name: 'George Eliot', born: 1819, died: 1880 },
  { id: 'verne', name: 'Jules Verne', born: 1828, died: 1905 },
]

export const books: Book[] = [
  { id: '1', title: 'Pride and Prejudice', year: 1813, authorId: 'austen' },
  { id: '2', title: 'The Time Machine', year: 1895, authorId: 'wells' },
  { id: '3', title: 'Emma', year: 1815, authorId: 'austen' },
  { id: '4', title: 'The War of the Worlds', year: 1898, authorId: 'wells' },
  { id: '5', title: 'Mansfield Park', year: 1814, authorId: 'austen' },
  { id: '6', title: 'The Invisible Man', year: 1897, authorId: 'wells' },
  { id: '7', title: 'Frankenstein', year: 1818, authorId: 'shelley' },
  { id: '8', title: 'The Last Man', year: 1826, authorId: 'shelley' },
  { id: '9', title: 'Bleak House', year: 1853, authorId: 'dickens' },
  { id: '10', title: 'Hard Times', year: 1854, authorId: 'dickens' },
  { id: '11', title: 'Great Expectations', year: 1861, authorId: 'dickens' },
  { id: '12', title: 'The Mill on the Floss', year: 1860, authorId: 'eliot' },
  { id: '13', title: 'Silas Marner', year: 1861, authorId: 'eliot' },
  { id: '14', title: 'Five Weeks in a Balloon', year: 1863, authorId: 'verne' },
  { id: '15', title: 'The Mysterious Island', year: 1875, authorId: 'verne' },
  { id: '16', title: 'The Island of Doctor Moreau', year: 1896, authorId: 'wells' },
]

export const findAuthor = (id: string) => authors.find((author) => author.id === id)
export const findBook = (id: string) => books.find((book) => book.id === id)

/** The books whose title or author contains the text, in any case. */
export function searchBooks(text: string): SearchHit[] {
  const matches = (field: string) => field.toLowerCase().includes(text.toLowerCase())

  return books
    .map((book) => ({ ...book, authorName: findAuthor(book.authorId)?.name ?? '' }))
    .filter((hit) => matches(hit.title) || matches(hit.authorName))
}
