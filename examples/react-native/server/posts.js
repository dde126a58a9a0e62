const { createServer } = require('node:http')

const PAGE_SIZE = 4

/** Serves `state.newest` posts, newest first, and lists the requests in `state.log`. */
exports.createPostServer = (state) =>
  createServer((request, response) => {
    state.log?.push(request.url)
    const query = new URLSearchParams(request.url.split('?')[1])
    const first = Math.min(Number(query.get('before') ?? Infinity) - 1, state.newest)
    const ids = Array.from({ length: Math.min(PAGE_SIZE, first) }, (_, index) => first - index)
    response.writeHead(state.status ?? 200, { 'Content-Type': 'application/json' })
    response.end(
      JSON.stringify({
        posts: ids.map((id) => ({ id, title: `Post ${id}` })),
        next: first > PAGE_SIZE ? ids.at(-1) : null,
      }),
    )
  })
