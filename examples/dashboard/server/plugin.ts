import type { Plugin, WebSocketClient } from 'vite'
import { DROP_WANTED, HOLD_RELEASED, TRAFFIC_CHANGED, TRAFFIC_WANTED } from '../protocol.ts'
import { createApiHandler } from './handler.ts'
import { createHolds } from './holds.ts'
import { createSalesFeed } from './salesFeed.ts'
import { createTrafficCounter } from './traffic.ts'

/** Serves the sample API under /api, so that it starts and stops with the page's own server. */
export function sampleApi(): Plugin {
  return {
    name: 'sample-api',
    configureServer({ middlewares, ws }) {
      // A browser opens at most six HTTP/1.1 connections to a host. Polled counts would queue behind
      // the slow requests they describe, and an event stream would hold one of the six for each tab.
      // Vite's WebSocket is already open and is outside that limit.
      const traffic = createTrafficCounter((changed) => ws.send(TRAFFIC_CHANGED, changed))
      ws.on(TRAFFIC_WANTED, (round: string, client: WebSocketClient) => {
        client.send(TRAFFIC_CHANGED, traffic.of(round))
      })

      const holds = createHolds()
      ws.on(HOLD_RELEASED, holds.release)

      const sales = createSalesFeed()
      ws.on(DROP_WANTED, sales.drop)

      middlewares.use('/api', createApiHandler(traffic, holds, sales))
    },
  }
}
