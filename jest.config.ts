import type { Config } from 'jest'

const config: Config = {
  testMatch: ['<rootDir>/{packages,examples}/**/*.test.{ts,tsx}'],
  transform: {
    // That tsconfig is the base one plus the decorators of NestJS and Angular.
    '\\.(tsx?|mjs)$': [
      'ts-jest',
      { tsconfig: '<rootDir>/examples/tsconfig.json', diagnostics: false },
    ],
  },
  // Angular is published as ES modules only.
  transformIgnorePatterns: ['/node_modules/(?!@angular/)'],
  moduleNameMapper: {
    '^redux-inflight$': '<rootDir>/packages/redux/src/index.ts',
    '^redux-inflight/(\\w+)$': '<rootDir>/packages/$1/src/index.ts',
    '^(\\.\\.?/.*)\\.js$': '$1',
  },
  modulePathIgnorePatterns: ['<rootDir>/dist'],
  restoreMocks: true,
}

export default config
