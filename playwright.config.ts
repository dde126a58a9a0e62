import { defineConfig } from '@playwright/test'
import { launchOptions } from './scripts/chromium.js'

export default defineConfig({
  testMatch: ['examples/**/*.e2e.ts', 'packages/**/*.e2e.ts'],
  // These have their own dependencies, and run their own tests.
  testIgnore: ['examples/nextjs/**', 'examples/react-native/**'],
  forbidOnly: Boolean(process.env.CI),
  reporter: 'list',
  timeout: 60_000,
  expect: { timeout: 15_000 },
  use: {
    viewport: { width: 1440, height: 900 },
    // Without a GPU, animating and filming the page would take most of the run.
    contextOptions: { reducedMotion: 'reduce' },
    // Recording slows every test, and CI keeps no files.
    trace: { mode: process.env.CI ? 'off' : 'retain-on-failure', screenshots: false },
    launchOptions,
  },
  webServer: {
    command: 'node --import tsx examples/dashboard/e2e/serveBundle.ts',
    env: { NO_COLOR: '1', FORCE_COLOR: '0' },
    // The server needs a moment to delete its build.
    gracefulShutdown: { signal: 'SIGTERM', timeout: 5000 },
    // The system picks the port. Playwright turns the named group into an environment variable, and
    // this one is its base URL.
    wait: { stdout: /Local:\s+(?<playwright_test_base_url>http:\/\/127\.0\.0\.1:\d+)/ },
  },
})
