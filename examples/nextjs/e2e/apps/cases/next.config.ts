import { join } from 'node:path'
import type { NextConfig } from 'next'

export default {
  turbopack: { root: join(import.meta.dirname, '../../..') },
  // The example's own build checks these types.
  typescript: { ignoreBuildErrors: true },
  agentRules: false,
  experimental: { agentUpgrade: false },
} satisfies NextConfig
