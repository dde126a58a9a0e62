import type { IncomingMessage, ServerResponse } from 'node:http'
import { describeResource, pickDelay, readConditions, shouldFail } from './conditions.ts'
import { SpentTokenError } from './data/token.ts'
import type { Holds } from './holds.ts'
import { route } from './routes.ts'
import type { SalesFeed } from './salesFeed.ts'
import type { TrafficCounter } from './traffic.ts'

/** Counts each request, makes it wait, then answers it or fails it as its conditions ask. */
export function createApiHandler(traffic: TrafficCounter, holds: Holds, sales: SalesFeed) {
  return (request: IncomingMessage, response: ServerResponse) => {
    const url = new URL(`http://localhost${request.url}`)
    const conditions = readConditions(url.searchParams)
    const verb = request.method === 'GET' ? '' : `${request.method} `
    traffic.countRequest(conditions.round, verb + describeResource(url))

    function answer() {
      if (response.destroyed) return
      if (shouldFail(conditions)) return send(response, 503, { message: 'Service unavailable' })

      try {
        const target = `${request.method} ${url.pathname}`
        if (target === 'GET /sales') {
          return sales.open(response, conditions.round, Number(url.searchParams.get('after')))
        }
        const body = route(target, url.searchParams)
        if (body === undefined) send(response, 404, { message: 'Not found' })
        else send(response, 200, body)
      } catch (error) {
        send(response, statusOf(error), { message: String(error) })
      }
    }

    const timer = setTimeout(() => {
      if (conditions.hold) void holds.whenReleased(conditions.hold).then(answer)
      else answer()
    }, pickDelay(conditions))

    response.on('close', () => {
      if (response.writableEnded) return
      clearTimeout(timer)
      traffic.countHangUp(conditions.round)
    })
  }
}

function statusOf(error: unknown): number {
  if (error instanceof SpentTokenError) return 401
  return error instanceof RangeError ? 400 : 500
}

function send(response: ServerResponse, status: number, body: unknown) {
  response.writeHead(status, { 'Content-Type': 'application/json' })
  response.end(JSON.stringify(body))
}
