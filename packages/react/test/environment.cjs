const { TestEnvironment } = require('jest-environment-jsdom')

/** jsdom has no fetch, and Node's takes only Node's own signals. */
class Environment extends TestEnvironment {
  constructor(...args) {
    super(...args)
    Object.assign(this.global, { fetch, AbortController, AbortSignal })
  }
}

// Stryker learns through the environment which test covers which mutant.
module.exports = process.env.STRYKER_MUTATOR_WORKER
  ? require('@stryker-mutator/jest-runner').mixinJestEnvironment(Environment)
  : Environment
