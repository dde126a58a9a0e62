// Without Angular's build step, its decorators are compiled as they load.
import '@angular/compiler'
import { once } from 'node:events'
import { createServer } from 'node:http'
import { FetchBackend, HttpClient, HttpErrorResponse, HttpHandler } from '@angular/common/http'
import { createEnvironmentInjector, Injector, NgZone } from '@angular/core'
import { isCancelled } from 'redux-inflight/core'
import { API_URL, SchemaService } from './schema.service.js'

const schema = { columns: ['month', 'revenue'] }
let server, asked, injector

beforeEach(async () => {
  asked = []
  server = createServer(({ url }) => asked.push(url)).listen(0, '127.0.0.1')
  await once(server, 'listening')
  injector = createEnvironmentInjector(
    [
      SchemaService,
      HttpClient,
      { provide: HttpHandler, useClass: FetchBackend },
      // There is no change detection here for a request to stay out of.
      { provide: NgZone, useValue: { runOutsideAngular: (work) => work() } },
      { provide: API_URL, useValue: `http://127.0.0.1:${server.address().port}` },
    ],
    Injector.NULL,
  )
})

afterEach(() => {
  if (!injector.destroyed) injector.destroy()
  server.close().closeAllConnections()
})

/** Asks as a component does, through the injector. */
const ask = (options) => injector.get(SchemaService).get('sales', options)
const askFive = () => Array.from({ length: 5 }, () => ask())
const nextResponse = async () => (await once(server, 'request'))[1]
const sendSchema = (response) => response.end(JSON.stringify(schema))

test('five charts load their schema once, and a later one needs no request', async () => {
  const charts = askFive()
  sendSchema(await nextResponse())
  expect(await Promise.all(charts)).toEqual(Array(5).fill(schema))
  expect(await ask()).toEqual(schema)
  expect(asked).toEqual(['/schemas/sales'])
})

test('after a shared failure, one new request serves all who ask again', async () => {
  const failing = askFive()
  ;(await nextResponse()).writeHead(503).end()
  for (const chart of failing) await expect(chart).rejects.toBeInstanceOf(HttpErrorResponse)

  const charts = askFive()
  sendSchema(await nextResponse())
  expect(await Promise.all(charts)).toEqual(Array(5).fill(schema))
  expect(asked).toHaveLength(2)
})

test('a chart that leaves does not take the request from one that stays', async () => {
  const controller = new AbortController()
  const leaving = ask({ signal: controller.signal }).catch(isCancelled)
  const staying = ask()
  const response = await nextResponse()
  controller.abort()
  expect(await leaving).toBe(true)
  sendSchema(response)
  expect(await staying).toEqual(schema)
})

test.each([
  ['the last chart leaves', (chart) => chart.abort()],
  ['the injector is destroyed', () => injector.destroy()],
])('the connection closes when %s', async (_, stop) => {
  const chart = ask()
  const closed = once(await nextResponse(), 'close')
  stop(chart)
  await closed
  expect(await chart.catch(isCancelled)).toBe(true)
})
