import { createRegistry } from 'redux-inflight/core'

const requests = createRegistry()
let loads = 0
const call = () => requests.run('key', async () => `load ${++loads}`)

console.log((await Promise.all([call(), call()])).join(', '))
