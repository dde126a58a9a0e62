import react from '@vitejs/plugin-react'
import { defineConfig } from 'vite'
import { sampleApi } from './server/plugin.ts'

export default defineConfig(({ mode }) => ({
  plugins: [react(), sampleApi()],
  // `redux-inflight` resolves to this repository's source, so there is nothing to build first.
  resolve: { tsconfigPaths: true },
  server: {
    host: '127.0.0.1',
    // Saving a file must not reload the page under a running test.
    watch: mode === 'e2e' ? null : {},
  },
}))
