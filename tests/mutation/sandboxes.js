import { readFileSync } from 'node:fs'
import { createSandbox } from './sandbox.js'

function needsOf(file) {
  const source = readFileSync(file, 'utf8')
  const environment = /@jest-environment (\S+)/.exec(source)?.[1] ?? 'node'
  // A streamed render leaves its values in React's contexts, where other files would find them.
  const isApart = /renderTo\w+Stream/.test(source)
  return { environment, name: isApart ? file : environment }
}

const sandboxes = new Map()

/** Runs tests in the sandbox of the environment that their file asks for. */
export async function runTests(options) {
  const { environment, name } = needsOf(options.file)
  if (!sandboxes.has(name)) sandboxes.set(name, await createSandbox(environment))
  return sandboxes.get(name).run(options)
}

export async function discardSandboxOf(file) {
  const { name } = needsOf(file)
  await sandboxes.get(name)?.close()
  sandboxes.delete(name)
}
