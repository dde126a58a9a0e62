const { TestEnvironment } = require('jest-environment-jsdom')

/** jsdom has no fetch, and Node's takes only Node's own signals. */
module.exports = class extends TestEnvironment {
  constructor(...args) {
    super(...args)
    Object.assign(this.global, { fetch, AbortController, AbortSignal })
  }
}
