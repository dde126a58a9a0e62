// Runs one trial in a heap of its own, so that it pays for its own garbage and nobody else's.
// Each message from the runner is answered with one sample.
import { setImmediate as nextTurn } from 'node:timers/promises'
import { parentPort, workerData } from 'node:worker_threads'
import { contenders } from './contenders/index.js'
import type { Trial } from './targets.js'
import { workloads } from './workloads.js'

const SAMPLE_MS = 300

const [contender, workload] = workerData as Trial

// One short run can dodge the garbage collector, so a sample is the mean of several.
async function sample(): Promise<number> {
  let total = 0
  let runs = 0
  while (total < SAMPLE_MS) {
    total += await workloads[workload](contenders[contender])
    runs += 1
    await nextTurn()
  }
  return total / runs
}

parentPort?.on('message', () => void sample().then((time) => parentPort?.postMessage(time)))
