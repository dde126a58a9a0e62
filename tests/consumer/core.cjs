const { createRegistry } = require('redux-inflight/core')

const requests = createRegistry()
let loads = 0
const call = () => requests.run('key', async () => `load ${++loads}`)

Promise.all([call(), call()]).then((results) => console.log(results.join(', ')))
