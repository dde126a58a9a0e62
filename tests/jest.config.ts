import type { Config } from 'jest'

// These tests start compilers, npm and a browser, so `npm test` leaves them out.
const config: Config = {
  transform: {
    '\\.ts$': ['ts-jest', { tsconfig: '<rootDir>/../tsconfig.base.json', diagnostics: false }],
  },
  moduleNameMapper: { '^(\\.\\.?/.*)\\.js$': '$1' },
  testTimeout: 600_000,
}

export default config
