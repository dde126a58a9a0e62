// The Jest set-up for Stryker, which runs the tests once per mutant and so needs them to stop early.
const { resolve } = require('node:path')

module.exports = {
  rootDir: resolve(__dirname, '../..'),
  testMatch: [
    '<rootDir>/packages/{core,redux,tabs,redis}/test/*.test.ts',
    '<rootDir>/packages/react/test/{useRequest,freshness}.test.tsx',
  ],
  // These are too slow to run thousands of times. Leaving tests out can only lower the score.
  testPathIgnorePatterns: [
    'Differential|Properties|Damage',
    '/(persist|clients|recipes|http).test',
  ],
  transform: {
    '\\.tsx?$': ['ts-jest', { tsconfig: '<rootDir>/tsconfig.base.json', diagnostics: false }],
  },
  moduleNameMapper: {
    '^redux-inflight$': '<rootDir>/packages/redux/src/index.ts',
    '^redux-inflight/(\\w+)$': '<rootDir>/packages/$1/src/index.ts',
    '^(\\.\\.?/.*)\\.js$': '$1',
  },
  globals: { REACT_MAJOR: 19 },
  restoreMocks: true,
  testTimeout: 3000,
  runner: resolve(__dirname, 'runner.cjs'),
  setupFilesAfterEnv: [resolve(__dirname, 'stopAtFirstFailure.cjs')],
}
