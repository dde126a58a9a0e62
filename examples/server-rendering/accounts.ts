import type { Api } from './api.js'

const accounts = new Map([
  ['ada', { name: 'Ada', notes: ['Order more punched cards', 'Check the table of results'] }],
  [
    'max',
    {
      name: 'Max',
      notes: ['</script><script>document.title = "Broken"</script>', '<!--<script> is text too'],
    },
  ],
])

/** Stands in for a session lookup and a database. */
export function apiFor(user: string): Api | undefined {
  const account = accounts.get(user)
  return (
    account && {
      fetchMe: () => Promise.resolve({ name: account.name }),
      fetchNotes: () => Promise.resolve(account.notes),
    }
  )
}
