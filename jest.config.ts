import type { Config } from 'jest'

const config: Config = {
  testMatch: ['<rootDir>/{packages,examples}/**/*.test.{ts,tsx}'],
  transform: {
    '\\.tsx?$': ['ts-jest', { tsconfig: '<rootDir>/tsconfig.base.json', diagnostics: false }],
  },
  moduleNameMapper: {
    '^redux-inflight$': '<rootDir>/packages/redux/src/index.ts',
    '^redux-inflight/(\\w+)$': '<rootDir>/packages/$1/src/index.ts',
    '^(\\.\\.?/.*)\\.js$': '$1',
  },
  modulePathIgnorePatterns: ['<rootDir>/dist'],
  restoreMocks: true,
}

export default config
