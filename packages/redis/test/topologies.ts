import { expect } from '@playwright/test'
import { MASTER, openClient } from './clients.js'
import { HOST, startServer } from './server.js'

const SLOT_RANGES = [
  [0, 5460],
  [5461, 10922],
  [10923, 16383],
]

export const until = (read) => expect.poll(read, { intervals: [20], timeout: 30_000 })

async function startNode(cleanups, options) {
  const server = await startServer(options)
  cleanups.push(server.remove)
  const { redis: admin, close } = openClient('ioredis', server.port)
  cleanups.push(close)
  return { server, admin }
}

async function single(cleanups) {
  const node = await startNode(cleanups)
  return { entry: node, nodes: [node] }
}

async function cluster(cleanups) {
  const nodes = await Promise.all(SLOT_RANGES.map(() => startNode(cleanups, { isCluster: true })))
  for (const [index, { admin }] of nodes.entries()) {
    await admin.cluster('ADDSLOTSRANGE', ...SLOT_RANGES[index])
    await admin.cluster('SET-CONFIG-EPOCH', index + 1)
  }
  for (const [index, { admin }] of nodes.entries()) {
    for (const { server } of nodes.slice(0, index)) {
      await admin.cluster('MEET', HOST, server.port, server.busPort)
    }
  }
  for (const { admin } of nodes) {
    await until(() => admin.cluster('INFO')).toContain('cluster_state:ok')
  }
  return { entry: nodes[0], nodes }
}

async function sentinel(cleanups) {
  const [master, replica, entry] = await Promise.all([
    startNode(cleanups),
    startNode(cleanups),
    startNode(cleanups, { isSentinel: true }),
  ])
  await master.admin.config('SET', 'repl-diskless-sync-delay', 0)
  await replica.admin.replicaof(HOST, master.server.port)
  await until(() => replica.admin.info('replication')).toContain('master_link_status:up')
  await entry.admin.call('SENTINEL', 'MONITOR', MASTER, HOST, master.server.port, 1)
  return { entry, nodes: [master, replica] }
}

/** Each starts the servers for one form of client: `entry`, which it is given, and all that hold data. */
export const topologies = { single, legacy: single, cluster, sentinel }
