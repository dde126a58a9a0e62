import type { AddressInfo } from 'node:net'
import { createApp } from './app.js'
import { readConfig } from './config.js'

const server = createApp(() => {
  console.log('Reading config.json')
  return readConfig(new URL('config.json', import.meta.url))
})

server.listen(0, '127.0.0.1', () => {
  console.log(`http://127.0.0.1:${(server.address() as AddressInfo).port}`)
})
