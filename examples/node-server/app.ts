import { createServer } from 'node:http'
import type { IncomingMessage, Server } from 'node:http'
import { createSharedPromise } from 'redux-inflight/core'
import type { Config } from './config.js'

/** A server whose requests all share one load of the config, until `POST /refresh`. */
export function createApp(loadConfig: () => Promise<Config>): Server {
  const config = createSharedPromise(loadConfig)

  async function route({ method, url }: IncomingMessage): Promise<[status: number, body: string]> {
    if (method === 'GET' && url === '/') return [200, (await config).greeting]
    if (method === 'POST' && url === '/refresh') {
      config.clear()
      // Waiting tells whoever changed the config whether the new one loads.
      await config
      return [200, 'Refreshed']
    }
    return [404, 'Not found']
  }

  return createServer((request, response) => {
    const send = (status: number, body: string) =>
      response.writeHead(status, { 'Content-Type': 'text/plain; charset=utf-8' }).end(body)

    route(request).then(
      ([status, body]) => send(status, body),
      (error) => {
        console.error(error)
        send(503, 'The config could not be loaded')
      },
    )
  })
}
