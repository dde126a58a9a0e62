// node side-effects.mjs <import|require> <entry>: fails if loading the entry changes anything.
import assert from 'node:assert/strict'
import { createHook } from 'node:async_hooks'
import { createRequire } from 'node:module'

const [system, entry] = process.argv.slice(2)
const require = createRequire(import.meta.url)
const load = system === 'import' ? (name) => import(name) : require

// What the peers do on import is their own affair.
for (const peer of Object.keys(require('redux-inflight/package.json').peerDependencies)) {
  await load(peer)
}

const shared = [globalThis, Object.prototype, Array.prototype, Promise, Promise.prototype, Symbol]
const snapshot = () => ({
  properties: shared.map((object) => Object.getOwnPropertyDescriptors(object)),
  listeners: process.eventNames().map((name) => [name, process.listenerCount(name)]),
})

const before = snapshot()
const started = []
createHook({ init: (_id, type) => started.push(type) }).enable()

const exported = await load(entry)

const moduleLoading = /^(PROMISE|FSREQ|FILEHANDLE)/
assert.deepEqual(
  started.filter((type) => !moduleLoading.test(type)),
  [],
)
assert.deepEqual(snapshot(), before)
assert.notDeepEqual(Object.keys(exported), [])
