import type { NextConfig } from 'next'

export default {
  // The repository has a lock file of its own, whose folder Next.js would take for the root.
  turbopack: { root: import.meta.dirname },
  // With these two on, Next.js asks the network about upgrades and writes files into this folder.
  agentRules: false,
  experimental: { agentUpgrade: false },
} satisfies NextConfig
