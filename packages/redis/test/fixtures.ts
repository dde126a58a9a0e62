import { test as base } from '@playwright/test'
import { build } from 'esbuild'
import { fork } from 'node:child_process'
import { EventEmitter, once } from 'node:events'
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { dedupe } from '../../core/src/index.js'
import { acrossProcesses } from '../src/index.js'
import { openClient, PACKAGES, parseKind } from './clients.js'
import { topologies, until } from './topologies.js'

/** Outlasts any test, so a waiter that finishes under it was woken by a message. */
const LONG_LEASE = 600_000
/** Runs out soon, yet a busy machine can renew it in time. */
export const SHORT_LEASE = 1500

export { until }

/** A Redis of the test's own, and the means to put users on it. All is removed afterwards. */
async function createSite(kind, workerFile, cleanups) {
  const { entry, nodes } = await topologies[parseKind(kind).form](cleanups)
  const { server, admin } = entry

  function open(kind, options) {
    const client = openClient(kind, server.port, options)
    cleanups.push(client.close)
    return client
  }

  const sum = (counts) => counts.reduce((total, count) => total + count, 0)
  const sumOverNodes = async (count) =>
    sum(await Promise.all(nodes.map((node) => count(node.admin))))

  async function countSubscribers(admin) {
    const channels = await admin.pubsub('CHANNELS', 'redux-inflight:*')
    const counts = await Promise.all(channels.map((name) => admin.pubsub('NUMSUB', name)))
    return sum(counts.map(([, count]) => count))
  }

  const countInInfo = (section, pattern) =>
    sumOverNodes(async (admin) => Number(pattern.exec(await admin.info(section))?.[1] ?? 0))

  /** A user in this process, with a registry and a client of its own. The test ends its loads. */
  async function addPeer({ clientOptions, isConnected = true, ...options } = {}) {
    const client = open(kind, clientOptions)
    if (isConnected) await client.ready
    const loads = []
    const errors = []
    const policy = acrossProcesses({
      redis: client.redis,
      scope: 'test',
      lease: LONG_LEASE,
      onError: (error) => errors.push(error),
      ...options,
    })
    const get = dedupe(
      (_arg, { signal }) =>
        new Promise((resolve, reject) => loads.push({ resolve, reject, signal })),
      { policies: [policy] },
    )
    cleanups.push(() => get.cancel())

    /** Asks, and resolves to the load and its call once the loader runs here. */
    async function lead(arg = 'key') {
      const index = loads.length
      const call = get(arg)
      await until(() => loads.length).toBe(index + 1)
      return { ...loads[index], call }
    }
    return { ...client, get, lead, loads, errors }
  }

  /** A user in a process of its own. See worker.ts. */
  async function addProcess({ lease = LONG_LEASE } = {}) {
    const child = fork(workerFile, [JSON.stringify({ kind, port: server.port, lease })], {
      execArgv: [],
    })
    cleanups.push(() => child.kill('SIGKILL'))
    const events = new EventEmitter()
    child.on('message', ({ event, value }) => events.emit(event, value))
    const crashed = once(child, 'exit').then(([code]) =>
      code
        ? Promise.reject(new Error(`The process crashed, with code ${code}.`))
        : new Promise(() => {}),
    )
    crashed.catch(() => {})
    const next = async (event) => (await Promise.race([once(events, event), crashed]))[0]
    const send = (command, value) => child.send({ command, value })
    const handle = {
      loads: 0,
      next,
      send,
      kill: (signal) => child.kill(signal),
      ask(callers = 1) {
        send('ask', callers)
        return next('results')
      },
      /** Resolves to the exit code. */
      async shutDown() {
        send('shutDown')
        return (await once(child, 'exit'))[0]
      },
    }
    events.on('load', () => handle.loads++)
    await next('ready')
    return handle
  }

  return {
    server,
    admin,
    nodes,
    addPeer,
    addProcess,
    untilWaiting: (count) => until(() => sumOverNodes(countSubscribers)).toBe(count),
    countCalls: (command) =>
      countInInfo('commandstats', new RegExp(`cmdstat_${command}:calls=(\\d+)`)),
    countRedirections: () => countInInfo('errorstats', /errorstat_MOVED:count=(\d+)/),
  }
}

export const test = base.extend({
  workerFile: [
    // eslint-disable-next-line no-empty-pattern -- Playwright reads dependencies from the pattern.
    async ({}, provide) => {
      const folder = mkdtempSync(join(tmpdir(), 'redux-inflight-worker-'))
      const outfile = join(folder, 'worker.cjs')
      const options = { bundle: true, platform: 'node', logLevel: 'error' }
      // A process starts much sooner from bundles, and loads only that of its own client.
      await build({
        ...options,
        entryPoints: Object.values(PACKAGES).map((name) => ({ in: name, out: name })),
        outdir: join(folder, 'node_modules'),
      })
      await build({
        ...options,
        entryPoints: [fileURLToPath(new URL('worker.ts', import.meta.url))],
        outfile,
        define: { 'import.meta.url': '__filename' },
      })
      await provide(outfile)
      rmSync(folder, { recursive: true })
    },
    { scope: 'worker' },
  ],
  async startSite({ workerFile }, provide) {
    const cleanups = []
    await provide((kind) => createSite(kind, workerFile, cleanups))
    for (const cleanup of cleanups.reverse()) await cleanup()
  },
})
