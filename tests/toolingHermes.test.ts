import { spawnSync } from 'node:child_process'
import { checkout, tool } from './scratch.js'

const refused = [
  '[1].at(-1)',
  '[1].toSorted()',
  'Promise.allSettled([])',
  'Promise.withResolvers()',
  'AbortSignal.any([])',
  'new AbortController().signal.throwIfAborted()',
  'new WeakRef({})',
  'structuredClone({})',
  'globalThis.structuredClone({})',
  'new Error() instanceof DOMException',
  'crypto.randomUUID()',
  "window.addEventListener('focus', () => {})",
  'document.hidden',
  'async function* stream() {}',
]
const allowed = [
  "typeof WeakRef === 'function' ? new WeakRef({}) : undefined",
  "globalThis.addEventListener?.('focus', () => {})",
  'globalThis.document?.hidden',
  'Promise.all([])',
]

test('the linter refuses what React Native on Hermes 0.12 lacks, unless it is tested for', () => {
  const lines = [...refused, ...allowed]
  const args = ['--format=json', '--stdin', '--stdin-filename', 'packages/core/src/index.ts']
  const input = lines.join(';\n')
  const { stdout } = spawnSync(tool('eslint'), args, { cwd: checkout, encoding: 'utf8', input })
  const reported = JSON.parse(stdout)[0]
    .messages.filter(({ message }) => message.includes('Hermes'))
    .map(({ line }) => lines[line - 1])
  expect(reported).toEqual(refused)
})
