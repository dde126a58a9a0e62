const { TestEnvironment } = require('jest-environment-jsdom')

/** jsdom has no fetch, and Node's takes only Node's own signals. */
class Environment extends TestEnvironment {
  constructor(...args) {
    super(...args)
    Object.assign(this.global, { fetch, AbortController, AbortSignal, TextEncoder })

    // RTK 2.1 keeps the function that it finds as it loads, which must lead to a later fake.
    const { global: page } = this
    const real = page.requestAnimationFrame
    page.requestAnimationFrame = function current(callback) {
      const installed = page.requestAnimationFrame
      return (installed === current ? real : installed)(callback)
    }
  }
}

module.exports = Environment
