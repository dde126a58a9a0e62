// Stands in for the backend that a real app has. Both Next.js and the browser call it.
import { once } from 'node:events'
import { createServer } from 'node:http'
import { createAccounts } from './accounts.js'

function answer({ name, team, tasks, activity }, method, path, query) {
  switch (`${method} ${path}`) {
    case 'GET /me':
      return { name, team }
    case 'GET /tasks':
      return query.get('team') === team ? tasks : undefined
    case 'GET /report':
      return { done: tasks.filter((task) => task.isDone).length, total: tasks.length }
    case 'GET /activity':
      return activity
    case 'POST /toggle': {
      const task = tasks.find(({ id }) => id === Number(query.get('id')))
      if (!task) return undefined
      task.isDone = !task.isDone
      activity.push(`${name} ${task.isDone ? 'finished' : 'reopened'} “${task.title}”`)
      return task
    }
  }
}

/** Listens on a free port. Each reply waits for `beforeReply`, and is a 500 if that throws. */
export async function startApi(beforeReply) {
  const api = { url: '', accounts: createAccounts() }

  const server = createServer(async ({ method, url, headers }, response) => {
    const { pathname: path, searchParams: query } = new URL(url, api.url)
    const account = api.accounts.get(query.get('user'))
    const body = account && JSON.stringify(answer(account, method, path, query))
    response.setHeader('access-control-allow-origin', '*')
    response.setHeader('cache-control', 'no-store')
    if (!body) return response.writeHead(404).end()

    const from = headers['user-agent']?.startsWith('Mozilla') ? 'browser' : 'server'
    try {
      await beforeReply({ from, method, path })
      response.writeHead(200, { 'content-type': 'application/json' }).end(body)
    } catch {
      response.writeHead(500).end()
    }
  })

  await once(server.listen(0, '127.0.0.1').unref(), 'listening')
  api.url = `http://127.0.0.1:${server.address().port}`
  return api
}
