import type { ServerResponse } from 'node:http'
import { SALE_INTERVAL, salesAfter } from './data/sales.ts'

export type SalesFeed = ReturnType<typeof createSalesFeed>

/** Sends each round's sales as Server-Sent Events. */
export function createSalesFeed() {
  const connections = new Set<{ round: string; end: () => void }>()

  return {
    /** Sends the sales that follow the number `after`, and then each one as it happens. */
    open(response: ServerResponse, round: string, after: number) {
      if (!Number.isInteger(after) || after < 0) {
        throw new RangeError(`after must be the number of a sale or 0, not ${after}`)
      }

      function sendNews() {
        for (const sale of salesAfter(round, after)) {
          response.write(`data: ${JSON.stringify(sale)}\n\n`)
          after = sale.number
        }
      }

      function end() {
        clearInterval(timer)
        connections.delete(connection)
        response.end()
      }

      const timer = setInterval(sendNews, SALE_INTERVAL)
      const connection = { round, end }
      connections.add(connection)
      response.on('close', end)
      response.writeHead(200, { 'Content-Type': 'text/event-stream', 'Cache-Control': 'no-store' })
      response.flushHeaders()
      sendNews()
    },

    drop: (round: string) => {
      for (const connection of connections) if (connection.round === round) connection.end()
    },
  }
}
