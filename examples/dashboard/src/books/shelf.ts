import type { Author, Book } from '../../protocol'

export interface BookWithAuthor {
  book: Book
  author: Author
}

/** The books on the shelf. Who wrote one is unknown until the book itself has loaded. */
export const bookIds = ['1', '2', '3', '4', '5', '6']
