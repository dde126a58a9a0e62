import { readFileSync } from 'node:fs'
import { availableParallelism, cpus } from 'node:os'
import type { Effort } from '../measure.js'

const PACKAGES = [
  '@tanstack/query-core',
  '@tanstack/react-query',
  '@reduxjs/toolkit',
  'swr',
  'react',
  'react-redux',
]

function versionOf(name: string): string {
  const manifest = new URL(`../../node_modules/${name}/package.json`, import.meta.url)
  return (JSON.parse(readFileSync(manifest, 'utf8')) as { version: string }).version
}

/** What a reader needs to repeat the run: effort, hardware and versions. */
export function describeSetting({ rounds, capSeconds }: Effort, hostVersions: string[]): string {
  const versions = [
    ...new Set(hostVersions),
    ...PACKAGES.map((name) => `${name} ${versionOf(name)}`),
  ]
  return `Rounds: ${rounds}. Cap: ${capSeconds} s. Machine: ${availableParallelism()} cores of ${cpus()[0]?.model}. ${versions.join(', ')}.`
}
