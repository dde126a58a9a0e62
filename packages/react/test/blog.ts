import { manualLoader } from '../../core/test/loads.js'

/** What the guides import from './posts'. The test settles each call of the client by hand. */
export function createBlog() {
  const names = ['list', 'get', 'page', 'save', 'like']
  const client = Object.fromEntries(names.map((name) => [name, manualLoader()]))
  return { client, showToast: jest.fn() }
}

export const post = (id, title = `Post ${id}`) => ({ id, title })
