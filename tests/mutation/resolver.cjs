// Stryker learns which test covers which mutant through its own wrapper of jsdom.
module.exports = (name, options) =>
  name === 'jest-environment-jsdom'
    ? require.resolve('@stryker-mutator/jest-runner/jest-env/jsdom')
    : options.defaultResolver(name, options)
