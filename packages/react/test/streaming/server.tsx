import { once } from 'node:events'
import { createServer } from 'node:http'
import { renderToPipeableStream } from 'react-dom/server'
import { withStreamedRequests } from 'redux-inflight/react'
import { App, createStore } from './app.js'

const nonce = 'c2VjcmV0'

/** Streams the page. The test answers each load, on the server and from the browser alike. */
export async function startServer({ script, isDocument }) {
  const loads = []
  const load = (name) => new Promise((resolve, reject) => loads.push({ name, resolve, reject }))
  const pages = []

  const http = createServer(({ url }, response) => {
    if (url === '/client.js')
      return response.setHeader('Content-Type', 'text/javascript').end(script)
    if (url.startsWith('/api/'))
      return load(`browser ${url.slice(5)}`).then((text) => response.end(text))

    const store = createStore((id) => load(`server ${id}`))
    const { pipe, abort } = renderToPipeableStream(<App store={store} isDocument={isDocument} />, {
      nonce,
      bootstrapScriptContent: `import('/client.js')`,
      onError() {},
      onShellReady() {
        response.setHeader('Content-Type', 'text/html; charset=utf-8')
        response.setHeader('Content-Security-Policy', `script-src 'self' 'nonce-${nonce}'`)
        if (!isDocument)
          response.write('<!doctype html><link rel="icon" href="data:,"><div id="root">')
        pipe(withStreamedRequests(store, response, { nonce }))
      },
    })
    pages.push({ abort, cut: () => response.destroy() })
  })
  await once(http.listen(0, '127.0.0.1'), 'listening')

  return {
    url: `http://127.0.0.1:${http.address().port}`,
    loads,
    pages,
    close() {
      http.close()
      http.closeAllConnections()
    },
  }
}
