import { spawn, spawnSync } from 'node:child_process'
import type { ChildProcess } from 'node:child_process'
import { once } from 'node:events'
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { createServer } from 'node:net'
import type { AddressInfo } from 'node:net'
import { tmpdir } from 'node:os'
import { join } from 'node:path'

export const HOST = '127.0.0.1'

function checkInstalled(): void {
  if (!spawnSync('redis-server', ['--version']).error) return
  throw new Error(
    'This needs Redis 7 or later, and PATH has no redis-server.\n' +
      'Install it: `apt-get install redis-server` on Debian, `brew install redis` on macOS.',
  )
}

/** All are held at once, so that they differ. */
async function freePorts(count: number): Promise<number[]> {
  const probes = Array.from({ length: count }, () => createServer().listen(0, HOST))
  await Promise.all(probes.map((probe) => once(probe, 'listening')))
  const ports = probes.map((probe) => (probe.address() as AddressInfo).port)
  await Promise.all(probes.map((probe) => once(probe.close(), 'close')))
  return ports
}

/** Starts a redis-server on a free loopback port. It saves nothing, so a restart empties it. */
export async function startServer({ isCluster = false, isSentinel = false } = {}) {
  checkInstalled()
  const [port, busPort] = (await freePorts(2)) as [number, number]
  const dir = mkdtempSync(join(tmpdir(), 'redux-inflight-redis-'))
  const cluster = {
    'cluster-enabled': 'yes',
    'cluster-port': busPort,
    'cluster-announce-ip': HOST,
  }
  const settings = {
    bind: HOST,
    port,
    dir,
    ...(!isSentinel && { save: '' }),
    ...(isCluster && cluster),
  }
  const flags = Object.entries(settings).flatMap(([name, value]) => [`--${name}`, `${value}`])
  if (isSentinel) {
    // A sentinel keeps what it learns in its configuration file.
    const file = join(dir, 'sentinel.conf')
    writeFileSync(file, '')
    flags.unshift(file, '--sentinel')
  }
  let child: ChildProcess

  function start(): Promise<void> {
    child = spawn('redis-server', flags, { stdio: ['ignore', 'pipe', 'inherit'] })
    let log = ''
    return new Promise((resolve, reject) => {
      child.on('exit', () => reject(new Error(`redis-server did not start:\n${log}`)))
      child.stdout!.on('data', (text: Buffer) => {
        log += text.toString()
        if (/Ready to accept connections|Sentinel ID is/.test(log)) resolve()
      })
    })
  }

  async function stop(): Promise<void> {
    if (child.kill('SIGKILL')) await once(child, 'exit')
  }

  await start()
  return {
    port,
    busPort,
    start,
    stop,
    pause: () => child.kill('SIGSTOP'),
    resume: () => child.kill('SIGCONT'),
    async remove() {
      await stop()
      rmSync(dir, { recursive: true })
    },
  }
}
