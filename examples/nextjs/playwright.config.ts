import { defineConfig } from '@playwright/test'
import { launchOptions } from '../../scripts/chromium.js'

export default defineConfig({
  testDir: 'e2e',
  testMatch: '*.e2e.ts',
  forbidOnly: Boolean(process.env.CI),
  reporter: 'list',
  workers: 1,
  timeout: 60_000,
  expect: { timeout: 15_000 },
  use: { trace: { mode: 'retain-on-failure', screenshots: false }, launchOptions },
})
