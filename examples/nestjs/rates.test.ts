import { once } from 'node:events'
import { createServer } from 'node:http'
import { NestFactory } from '@nestjs/core'
import { isCancelled } from 'redux-inflight/core'
import { RatesModule } from './rates.module.js'
import { RatesService } from './rates.service.js'

let provider, asked, app

beforeEach(async () => {
  asked = []
  provider = createServer(({ url }) => asked.push(url)).listen(0, '127.0.0.1')
  await once(provider, 'listening')
  const module = RatesModule.register(`http://127.0.0.1:${provider.address().port}/`)
  app = await NestFactory.create(module, { logger: false, forceCloseConnections: true })
  await app.listen(0, '127.0.0.1')
})

afterEach(async () => {
  await app.close()
  provider.close().closeAllConnections()
})

/** Sends five requests. The provider answers only when all of them are waiting for it. */
async function askFive(currency, status, body = {}) {
  const url = `${await app.getUrl()}/rates/${currency}`
  let missing = 5
  const arrived = new Promise((resolve) => {
    app.getHttpServer().on('request', () => --missing || resolve())
  })
  const responses = Promise.all(Array.from({ length: 5 }, () => fetch(url)))
  const [[, response]] = await Promise.all([once(provider, 'request'), arrived])
  response.writeHead(status).end(JSON.stringify(body))
  return responses
}

test('five clients cause one request to the provider, and its answer is kept', async () => {
  for (const response of await askFive('eur', 200, { USD: 1.1 })) {
    expect(await response.json()).toEqual({ USD: 1.1 })
  }
  expect(await app.get(RatesService).get('EUR')).toEqual({ USD: 1.1 })
  expect(asked).toEqual(['/?base=EUR'])
})

test.each([
  [404, 404],
  [500, 502],
])("the provider's %i reaches every client as a %i, and is not kept", async (given, expected) => {
  const statuses = (responses) => responses.map(({ status }) => status)
  expect(statuses(await askFive('EUR', given))).toEqual(Array(5).fill(expected))
  expect(statuses(await askFive('EUR', 200))).toEqual(Array(5).fill(200))
  expect(asked).toHaveLength(2)
})

test('closing the application hangs up on the provider', async () => {
  const outcome = app.get(RatesService).get('EUR').catch(isCancelled)
  const [, response] = await once(provider, 'request')
  await Promise.all([once(response, 'close'), app.close()])
  expect(await outcome).toBe(true)
})
