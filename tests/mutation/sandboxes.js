import { readFileSync } from 'node:fs'
import { createSandbox } from './sandbox.js'

const environmentOf = (file) =>
  /@jest-environment (\S+)/.exec(readFileSync(file, 'utf8'))?.[1] ?? 'node'

const sandboxes = new Map()

/** Runs tests in the one sandbox of the environment that their file asks for. */
export async function runTests(options) {
  const name = environmentOf(options.file)
  if (!sandboxes.has(name)) sandboxes.set(name, await createSandbox(name))
  return sandboxes.get(name).run(options)
}

export async function discardSandboxOf(file) {
  const name = environmentOf(file)
  await sandboxes.get(name)?.close()
  sandboxes.delete(name)
}
